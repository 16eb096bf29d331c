import { type ComponentChildren, options, render, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Search, SearchContext } from './search.tsx';

interface Page {
  readonly title: string;
  readonly heading: ComponentChildren;
  readonly figures: readonly { name: string; value: string | number; note?: string; tone?: string | false }[];
  /** What can be searched for. */
  readonly searchLabel: string;
  readonly checkboxLabel: string;
  resultsOf(search: Search): readonly [found: string, content: VNode];
}

/** They would be invisible, or turn the text around. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;

export function readData<T>(): T {
  return JSON.parse(document.getElementById('data')?.textContent ?? '');
}

export function showPage(page: Page): void {
  // Every text passes here. A node without a type is one, and has the text in place of its props.
  options.vnode = (node) => node.type ?? Object.assign(node, { props: printable(String(node.props)) });
  const header = (
    <header>
      <p class="muted">{`${document.title} · ${page.title}`}</p>
      <h1>{page.heading}</h1>
      <dl class="figures">
        {page.figures.map(({ name, value, note, tone }) => (
          <div class="card">
            <dt>{name}</dt>
            <dd class={`figure ${tone || ''}`}>{value.toLocaleString('en')}</dd>
            {note && <dd class="muted">{note}</dd>}
          </div>
        ))}
      </dl>
    </header>
  );
  document.title += ` · ${printable(page.title)}`;
  render([header, <Results {...page} />], document.getElementById('page') as HTMLElement);
}

function Results({ searchLabel, checkboxLabel, resultsOf }: Page): VNode {
  const [query, setQuery] = useState('');
  const [isNarrowed, setNarrowed] = useState(false);
  const box = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target === box.current || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      box.current?.select();
    });
  }, []);
  const search = new Search(query, isNarrowed, (text) => {
    setQuery(text);
    box.current?.focus();
  });
  const [found, content] = resultsOf(search);
  return (
    <main>
      <search>
        <input
          ref={box}
          type="search"
          placeholder={`${searchLabel} ( / )`}
          aria-label={searchLabel}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        <label>
          <input type="checkbox" onInput={(event) => setNarrowed(event.currentTarget.checked)} /> {checkboxLabel}
        </label>
        <output class="muted">{found}</output>
      </search>
      {/* Each search decides anew which rows are open. */}
      <SearchContext key={`${isNarrowed} ${query}`} value={search}>
        {content}
      </SearchContext>
    </main>
  );
}

function printable(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
