import { Readable } from 'node:stream';
import type { InputFingerprint } from '../model/fingerprint.ts';
import { hashData, hashText } from '../system/hash.ts';

/** An entry is a header line, the manifest as JSON, and then the content of each file in the manifest's order. */
export interface Manifest {
  readonly key: string;
  readonly items: readonly Item[];
  /** With the build's root replaced by `ROOT_MARK`. */
  readonly warnings: readonly string[];
  readonly audited: boolean;
  /** How long the actions took. */
  readonly actionsMs?: number;
  /** Hashes of the settings and further files that the actions read. The entry is good only where they are the same. */
  readonly discovered: Readonly<Record<string, string>>;
}

export type Item = {
  /** The name of the declared output. */
  readonly output: string;
  /** Below that output, with `/` as its separator. It is empty for the output itself. */
  readonly path: string;
} & (
  | { readonly kind: 'file'; readonly mode: number; readonly size: number; readonly hash: string }
  | { readonly kind: 'directory'; readonly mode: number }
  | { readonly kind: 'link'; readonly target: string }
);

export const FORMAT_VERSION = 1;
export const ROOT_MARK = '\0root\0';
const HEADER_LENGTH = 80;
const LARGEST_MANIFEST = 256 * 1024 * 1024;

export class DamagedEntry extends Error {}

export function encodeManifest(manifest: Manifest): Buffer {
  const body = Buffer.from(JSON.stringify(manifest));
  return Buffer.concat([Buffer.from(headerOf(body)), body]);
}

function headerOf(body: Uint8Array): string {
  return `${`treadle cache ${FORMAT_VERSION} ${body.length} ${hashText(body)}`.padEnd(HEADER_LENGTH - 1)}\n`;
}

/** Whoever can write to a server can also make a checksum, so the shape is checked too. */
function parseManifest(text: string): Manifest {
  const isText = (value: unknown): boolean => typeof value === 'string';
  const isItem = (item: Item): boolean =>
    isText(item.path) &&
    (item.kind === 'link' ? isText(item.target) : Number.isInteger(item.mode)) &&
    (item.kind !== 'file' || (Number.isInteger(item.size) && item.size >= 0));
  try {
    const manifest: Manifest = JSON.parse(text);
    const { items, warnings, discovered } = manifest;
    if (items.every(isItem) && warnings.every(isText) && Object.values(discovered).every(isText)) return manifest;
  } catch {
    // It is not JSON, or lacks a part.
  }
  throw new DamagedEntry('its list of files is damaged.');
}

/** Reads an entry from its start, in pieces, so that memory does not grow with the size of the files. */
export class EntryReader {
  readonly #stream: Readable | undefined;
  readonly #chunks: AsyncIterator<Buffer> | undefined;
  #rest: Buffer = Buffer.alloc(0);

  constructor(entry: AsyncIterable<Buffer> | Buffer) {
    if (Buffer.isBuffer(entry)) this.#rest = entry;
    else this.#chunks = entry[Symbol.asyncIterator]();
    if (entry instanceof Readable) this.#stream = entry;
  }

  async readManifest(key: string): Promise<Manifest> {
    const header = (await this.readWhole(HEADER_LENGTH)).toString();
    const length = Number(/^treadle cache \d+ (\d+) /.exec(header)?.[1]);
    if (!(length <= LARGEST_MANIFEST)) throw new DamagedEntry('it is not a cache entry.');
    const body = await this.readWhole(length);
    if (header !== headerOf(body)) throw new DamagedEntry('its list of files is damaged or of another version.');
    const manifest = parseManifest(body.toString());
    if (manifest.key !== key) throw new DamagedEntry('it belongs to other inputs.');
    return manifest;
  }

  async *read(length: number): AsyncGenerator<Buffer> {
    for (let left = length; left > 0; ) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks?.next();
        if (!next || next.done) throw new DamagedEntry('it is cut short.');
        this.#rest = next.value;
      }
      const piece = this.#take(left);
      left -= piece.length;
      yield piece;
    }
  }

  async readWhole(length: number): Promise<Buffer> {
    if (length <= this.#rest.length) return this.#take(length);
    const pieces: Buffer[] = [];
    for await (const piece of this.read(length)) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  async isAtEnd(): Promise<boolean> {
    return this.#rest.length === 0 && (await this.#chunks?.next())?.done !== false;
  }

  close(): void {
    this.#stream?.destroy();
  }

  #take(length: number): Buffer {
    const piece = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(piece.length);
    return piece;
  }
}

export function cacheKeyOf(taskPath: string, inputs: InputFingerprint): string {
  const hashes = (parts: Record<string, { hash: string }>): string[][] =>
    Object.entries(parts).map(([name, { hash }]) => [name, hash]);
  const { implementation, code, settings, values, files, outputs } = inputs;
  const key = hashData([taskPath, implementation, code, settings, hashes(values), hashes(files), outputs]);
  // Hex, because the key is a file name, and file names may ignore case.
  return Buffer.from(key, 'base64url').toString('hex');
}
