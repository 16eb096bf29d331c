// What the pages have in common. It runs in the browser, and is the only file that their scripts may import.

export type Content = Node | string | false | undefined | readonly Content[];

export interface Search {
  /** Whether these texts together hold each word of the query. */
  matches(...texts: (string | undefined)[]): boolean;
  /** The text, with the words of the query marked. */
  mark(text: string): Content;
  readonly hasWords: boolean;
  /** Whether the page's checkbox is ticked. */
  readonly isNarrowed: boolean;
}

interface Layout {
  readonly title: string;
  readonly heading: Content;
  readonly figures: readonly (readonly [label: string, value: Content, tone?: string | false])[];
  /** What can be searched for. */
  readonly searchLabel: string;
  readonly checkboxLabel: string;
  render(search: Search): { readonly found: string; readonly content: Content };
}

/** They would be invisible, or turn the text around. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;
const searchBox = document.createElement('input');

export function readData<T>(): T {
  return JSON.parse(document.getElementById('data')?.textContent ?? '');
}

/** Makes an element from `tag.class.class`. A string always becomes a text node. */
export function h(selector: string, ...content: Content[]): HTMLElement {
  const [tag = '', ...classes] = selector.split('.');
  const element = document.createElement(tag || 'div');
  element.classList.add(...classes.filter(Boolean));
  const add = (item: Content): void => {
    if (typeof item === 'string') element.append(printable(item));
    else if (item instanceof Node) element.append(item);
    else if (item) item.forEach(add);
  };
  add(content);
  return element;
}

function printable(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A row that opens. What is inside is made only then, which keeps a large report quick. */
export function fold(selector: string, row: Content, inside: () => Content, isOpen: boolean): HTMLElement {
  const element = h(`details${selector}`, h('summary.row', row)) as HTMLDetailsElement;
  const fill = (): void => {
    if (element.open && element.children.length === 1) element.append(h('.inside', inside()));
  };
  element.open = isOpen;
  element.addEventListener('toggle', fill);
  fill();
  return element;
}

/** It scrolls, so the keyboard must reach it. */
export function preformatted(selector: string, content: Content): HTMLElement {
  return Object.assign(h(`pre${selector}`, content), { tabIndex: 0 });
}

export function section(heading: string, content: readonly Content[]): Content {
  return content.length > 0 && h('section', h('h2', heading), content);
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number.toLocaleString('en')} ${number === 1 ? one : many}`;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): [Key, T[]][] {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

/** A button that puts a query into the search box. */
export function searchButton(query: string, label: Content): HTMLElement {
  const button = h('button', label);
  button.addEventListener('click', () => {
    searchBox.value = query;
    searchBox.focus();
    searchBox.dispatchEvent(new Event('input'));
  });
  return button;
}

export function showPage({ title, heading, figures, searchLabel, checkboxLabel, render }: Layout): void {
  const checkbox = Object.assign(document.createElement('input'), { type: 'checkbox' });
  const status = Object.assign(h('span.muted'), { role: 'status' });
  const results = h('div');
  Object.assign(searchBox, { type: 'search', placeholder: `${searchLabel} ( / )`, ariaLabel: searchLabel });
  const update = (): void => {
    const { found, content } = render(searchFor(searchBox.value, checkbox.checked));
    status.textContent = found;
    results.replaceChildren(h('div', content));
  };
  for (const input of [searchBox, checkbox]) input.addEventListener('input', update);
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === searchBox || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    searchBox.select();
  });

  const tiles = figures.map(([label, value, tone]) => h('div', h('dt', label), h(`dd.${tone || ''}`, value)));
  const tools = Object.assign(h('.tools', searchBox, h('label', checkbox, ` ${checkboxLabel}`), status), {
    role: 'search',
  });
  document.body.append(
    h('header', h('p.muted', `${document.title} · `, title), h('h1', heading), h('dl.figures', tiles)),
    h('main', tools, results),
  );
  document.title = `${document.title} · ${printable(title)}`;
  update();
}

function searchFor(query: string, isNarrowed: boolean): Search {
  const words = [...query.toLowerCase().matchAll(/"([^"]+)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
  const pattern = new RegExp(`(${words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`, 'i');
  return {
    isNarrowed,
    hasWords: words.length > 0,
    matches(...texts) {
      const all = words.length > 0 ? texts.join('\n').toLowerCase() : '';
      return words.every((word) => all.includes(word));
    },
    mark: (text) =>
      words.length > 0 ? text.split(pattern).map((part, index) => (index % 2 ? h('mark', part) : part)) : text,
  };
}
