import { delimiter, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isWithin } from '../files/paths.ts';
import { CREDENTIAL_SHAPES, SHORTEST_TELLING_VALUE, spellingsOf } from './recognize.ts';

const SHORTEST_CREDENTIAL = 3;

/** A value that must not be passed on. */
export interface Secret {
  readonly value: string;
  /** What stands in its place. */
  readonly label: string;
  /** A credential is hidden even if it is short, or an ordinary word. */
  readonly isCredential: boolean;
}

/** What a redactor hides, beside the credentials that it knows by their surroundings, such as those in a URL. */
export interface RedactorOptions {
  /** Of two with the same value, the first gives the label. */
  readonly secrets?: Iterable<Secret>;
  /** What stands for a credential that is known only by its surroundings. Default: `***`. */
  readonly label?: string;
  /** Paths in this folder become relative, so that they are the same in every checkout. */
  readonly rootDirectory?: string;
  /** Paths in this folder start with `$TREADLE_HOME`. */
  readonly homeDirectory?: string;
  /** Whether a value that is one plain word, and no credential, stays readable. Default: none does. */
  isOrdinaryWord?(word: string): boolean;
}

type Range = [start: number, end: number, label: string];

/** Returns a function that makes a text fit to be stored or published. */
export function createRedactor(options: RedactorOptions = {}): (text: string) => string {
  const shorten = pathShortener(options);
  const labels = labelsOf(options, shorten);
  // Most texts hold none, which one search can tell.
  const starts = new RegExp([...labels.keys()].map((value) => escapeRegExp(value.slice(0, 20))).join('|'));
  return (original) => {
    const text = shorten(original);
    const ranges: Range[] = [];
    for (const [value, label] of starts.test(text) ? labels : []) {
      for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + 1)) {
        const end = start + value.length;
        const isInWord = /[A-Za-z\d]/.test(text.charAt(start - 1) + text.charAt(end));
        if (value.length >= SHORTEST_TELLING_VALUE || !isInWord) ranges.push([start, end, label]);
      }
    }
    for (const shape of CREDENTIAL_SHAPES) {
      for (const { indices } of text.matchAll(shape))
        if (indices?.[1]) ranges.push([...indices[1], options.label ?? '***']);
    }
    return cover(text, ranges);
  };
}

/** The label for each spelling of each secret. */
function labelsOf(
  { secrets = [], rootDirectory, homeDirectory, isOrdinaryWord }: RedactorOptions,
  shorten: (text: string) => string,
): Map<string, string> {
  const labels = new Map<string, string>();
  for (const { value, label, isCredential } of secrets) {
    const shortest = isCredential && !/^(true|false)$/i.test(value) ? SHORTEST_CREDENTIAL : SHORTEST_TELLING_VALUE;
    if (value.length < shortest || (!isCredential && /^[A-Za-z-]+$/.test(value) && isOrdinaryWord?.(value))) continue;
    // Such a path is already shortened wherever it stands alone, and what is left of it is no secret.
    const isOwnPath =
      !/[;=?]/.test(value) &&
      !value.slice(2).includes(delimiter) &&
      [rootDirectory, homeDirectory].some((folder) => folder && isWithin(folder, value));
    for (const spelling of [value, ...spellingsOf(value)]) {
      const text = isOwnPath ? spelling : shorten(spelling);
      if (text.length >= (spelling === value ? shortest : SHORTEST_TELLING_VALUE) && !labels.has(text))
        labels.set(text, label);
    }
  }
  return labels;
}

function pathShortener({ rootDirectory, homeDirectory }: RedactorOptions): (text: string) => string {
  const places = [rootDirectory, homeDirectory, rootDirectory && pathToFileURL(rootDirectory).href];
  const longestFirst = places.flatMap((place) => place || []).sort((a, b) => b.length - a.length);
  if (longestFirst.length === 0) return (text) => text;
  const pattern = new RegExp(
    `(?<![\\w.-])(${longestFirst.map(escapeRegExp).join('|')})(?:([/${escapeRegExp(sep)}])|(?![\\w-]|\\.\\w))`,
    'g',
  );
  return (text) =>
    text.replace(pattern, (_, place: string, slash = '') => {
      if (place === homeDirectory && place !== rootDirectory) return `$TREADLE_HOME${slash}`;
      return slash ? '' : '.';
    });
}

/** Ranges may overlap. To replace one value after the other would leave a part of the second showing. */
function cover(text: string, ranges: Range[]): string {
  let [result, position] = ['', 0];
  for (const [start, end, label] of ranges.sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (start >= position) result += text.slice(position, start) + label;
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
