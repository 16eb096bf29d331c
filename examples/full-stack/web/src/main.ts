import type { Catalog, Product } from '#api';

function describe({ name, priceInCents, inStock }: Product): string {
  return `${name}: ${inStock ? `€${(priceInCents / 100).toFixed(2)}` : 'sold out'}`;
}

async function showCatalog(): Promise<void> {
  const catalog: Catalog = await (await fetch('/api/catalog')).json();
  document.title = catalog.title;
  document.body.textContent = catalog.products.map(describe).join(', ');
}

showCatalog();
