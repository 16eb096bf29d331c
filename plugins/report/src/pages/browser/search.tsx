import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';

/** What the reader has asked for: the words in the search box, and whether the checkbox beside it is ticked. */
export class Search {
  readonly hasWords: boolean;
  /** Splits a text at the words, and keeps them. */
  readonly pattern: RegExp;
  readonly #words: string[];

  constructor(
    query: string,
    readonly isNarrowed: boolean,
    readonly searchFor: (query: string) => void,
  ) {
    this.#words = [...query.toLowerCase().matchAll(/"([^"]+)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
    this.hasWords = this.#words.length > 0;
    this.pattern = new RegExp(`(${this.#words.map((word) => word.replace(/\W/g, '\\$&')).join('|')})`, 'i');
  }

  /** Whether these texts together hold each word. */
  matches(...texts: (string | undefined)[]): boolean {
    const all = this.hasWords ? texts.join('\n').toLowerCase() : '';
    return this.#words.every((word) => all.includes(word));
  }
}

export const SearchContext = createContext(new Search('', false, () => {}));

/** A text, with the words of the search marked. */
export function Marked({ text, class: className }: { text: string; class?: string }): VNode {
  const { hasWords, pattern } = useContext(SearchContext);
  const parts = hasWords ? text.split(pattern).map((part, index) => (index % 2 ? <mark>{part}</mark> : part)) : text;
  return <span class={className}>{parts}</span>;
}
