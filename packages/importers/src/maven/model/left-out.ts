import { relative, sep } from 'node:path';
import type { PomPlace } from './poms.ts';

/** All that the import does not carry over. What modules inherit from one place is listed once. */
export class LeftOut {
  readonly #entries = new Map<string, PomPlace>();

  constructor(private readonly root: string) {}

  add(place: PomPlace, text: string): void {
    const file = place.file && relative(this.root, place.file).replaceAll(sep, '/');
    const where = file ? [file, place.line].filter(Boolean).join(':') : place.published;
    this.#entries.set(printable(`${where}: ${text.replaceAll(this.root + sep, '')}`), place);
  }

  /** The build's own files come first, each from top to bottom. */
  lines(): string[] {
    const rank = ({ file, line = 0, published }: PomPlace): string =>
      file ? `0 ${file.split(sep).length} ${file} ${line}` : `1 ${published}`;
    const collator = new Intl.Collator('en', { numeric: true });
    return [...this.#entries].sort(([, a], [, b]) => collator.compare(rank(a), rank(b))).map(([line]) => line);
  }
}

/** A POM's text must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/\p{Cc}/gu, '?');
}
