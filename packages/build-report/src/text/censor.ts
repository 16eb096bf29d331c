import { delimiter, sep } from 'node:path';
import { isWithin } from '@treadle/core';
import { plain, visible } from './printable.ts';
import type { Secret } from './secrets.ts';

// Shorter values, such as '1' or 'true', turn up in unrelated text all the time.
const SHORTEST_TELLING_VALUE = 6;
const SHORTEST_CREDENTIAL = 3;

/** Credentials that are known by their surroundings. The first group is the credential. */
const CREDENTIAL_SHAPES = [
  /:\/\/([^\s/?#]{1,2000})@/dg,
  /\bauthorization"?\s?[:=]\s?"?(?:basic|bearer|token) ([^\s"']+)/dgi,
  /(?:pass(?:word|wd|phrase)|secret|token|(?:api|access|private|secret)[_.-]?key)(?:=|": ?(?="))("[^"\n]*"|'[^'\n]*'|[^\s"'&]+)/dgi,
];

type Range = [start: number, end: number, label: string];

/** Where the build ran. Paths are written from these folders, so that they tell nothing about the machine. */
export interface Folders {
  readonly rootDirectory: string;
  readonly homeDirectory: string;
}

/** Makes a build's text fit to be passed on: printable, without secrets, and without the place of the checkout. */
export class Censor {
  readonly #folders: Folders;
  readonly #places: RegExp;
  /** The label for each spelling of each secret. */
  readonly #labels = new Map<string, string>();
  readonly #done = new Map<string, string>();

  /** `names` are those of the build, its scripts and its tasks. */
  constructor(secrets: readonly Secret[], folders: Folders, names: readonly string[]) {
    const { rootDirectory, homeDirectory } = folders;
    const places = [rootDirectory, homeDirectory].sort((a, b) => b.length - a.length).map(escapeRegExp);
    this.#folders = folders;
    this.#places = new RegExp(`(?<![\\w.-])(${places.join('|')})(?:(${escapeRegExp(sep)})|(?![\\w-]|\\.\\w))`, 'g');

    const allNames = names.join('\n');
    for (const { value, label, isCredential } of secrets) {
      // A CI job that is called 'assemble' must not make the task of that name unreadable.
      if (!isCredential && /^[A-Za-z-]+$/.test(value) && allNames.includes(value)) continue;
      const shortest = isCredential && !/^(true|false)$/.test(value) ? SHORTEST_CREDENTIAL : SHORTEST_TELLING_VALUE;
      if (value.length < shortest) continue;
      // Such a path is already shortened wherever it stands alone, and what is left of it is no secret.
      const isOwnPath =
        !/[;=?]/.test(value) &&
        !value.slice(2).includes(delimiter) &&
        [rootDirectory, homeDirectory].some((folder) => isWithin(folder, value));
      this.#hide(isOwnPath ? value : this.#normalize(value), label, shortest);
      for (const spelling of spellingsOf(value)) {
        this.#hide(isOwnPath ? spelling : this.#normalize(spelling), label, SHORTEST_TELLING_VALUE);
      }
    }
  }

  clean(text: string): string {
    let result = this.#done.get(text);
    if (result === undefined) {
      const normal = this.#normalize(text);
      result = visible(cover(normal, this.#findRanges(normal)));
      this.#done.set(text, result);
    }
    return result;
  }

  #hide(spelling: string, label: string, shortest: number): void {
    if (spelling.length >= shortest && !this.#labels.has(spelling)) this.#labels.set(spelling, label);
  }

  #normalize(text: string): string {
    return plain(text).replace(this.#places, (_, folder: string, slash = '') => {
      if (folder === this.#folders.rootDirectory) return slash ? '' : '.';
      return `$TREADLE_HOME${slash}`;
    });
  }

  #findRanges(text: string): Range[] {
    const ranges: Range[] = [];
    for (const [value, label] of this.#labels) {
      for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + 1)) {
        const end = start + value.length;
        const isInWord = /[A-Za-z\d]/.test(text.charAt(start - 1) + text.charAt(end));
        if (value.length >= SHORTEST_TELLING_VALUE || !isInWord) ranges.push([start, end, label]);
      }
    }
    for (const shape of CREDENTIAL_SHAPES) {
      for (const { indices } of text.matchAll(shape)) if (indices?.[1]) ranges.push([...indices[1], 'secret']);
    }
    return ranges;
  }
}

/** How a program may print a value: a line at a time, only the password in it, as in JSON, in a URL or in Base64. */
function spellingsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  return [
    ...value.split(/[\r\n]+/).map((line) => line.trim()),
    /:\/\/[^\s/:]*:([^\s/]+)@/.exec(value)?.[1] ?? '',
    JSON.stringify(value).slice(1, -1),
    encodeURIComponent(bytes.toString()),
    bytes.toString('base64').replace(/=+$/, ''),
  ];
}

/** Ranges may overlap. To replace one value after the other would leave a part of the second showing. */
function cover(text: string, ranges: Range[]): string {
  let [result, position] = ['', 0];
  for (const [start, end, label] of ranges.sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (start >= position) result += `${text.slice(position, start)}‹${label}›`;
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
