import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { errorCode } from '../../system/errors.ts';
import type { EngineFileSystem } from '../../system/file-system.ts';
import { ALGORITHM } from '../../system/hash.ts';
import { DamagedEntry, type EntryReader, FORMAT_VERSION } from '../entry-format.ts';

// On a server, an entry is a header line and then the local entry, compressed with gzip. The signature covers the
// cache key and the header, whose hash covers the rest. So a forged entry is refused before it is downloaded.

const MAGIC = 'treadle remote 1';
const HEADER = new RegExp(`^${MAGIC} (\\d+) (\\d+) ([\\w-]+) ([\\w-]+) *\\n$`);
const HEADER_LENGTH = 144;
const UNSIGNED = '-';
export const LARGEST_ENTRY = 5_000_000_000;

export interface Contents {
  /** The size of the local entry. With 0, there is none: it has been withdrawn. */
  readonly size: number;
  readonly compressedSize: number;
  /** Of the compressed bytes. */
  readonly hash: string;
}

export const WITHDRAWN: Contents = { size: 0, compressedSize: 0, hash: '-' };

/** As long as Gradle's keys, which some servers insist on. Entries of other formats get other names. */
export function nameOf(key: string): string {
  return createHash(ALGORITHM).update(`${MAGIC} ${FORMAT_VERSION} ${key}`).digest('hex').slice(0, 32);
}

/** Writes what follows the header to a file, since the header and the request both need its length first. */
export async function compress(
  fileSystem: EngineFileSystem,
  from: string,
  to: string,
  signal: AbortSignal,
): Promise<Contents> {
  const hash = createHash(ALGORITHM);
  // Higher levels take several times as long, for a few percent.
  const gzip = createGzip({ level: 3, chunkSize: 64 * 1024 });
  let compressedSize = 0;
  const measure = (pieces: AsyncIterable<Buffer>): AsyncIterable<Buffer> =>
    watch(pieces, (piece) => {
      hash.update(piece);
      compressedSize += piece.length;
    });
  await pipeline(fileSystem.openRead(from), gzip, measure, fileSystem.openWrite(to), { signal });
  return { size: gzip.bytesWritten, compressedSize, hash: hash.digest('base64url') };
}

export function encodeHeader(key: string, contents: Contents, signingKey: string | undefined): Buffer {
  const signature = signingKey ? signatureOf(key, contents, signingKey) : UNSIGNED;
  return Buffer.from(`${`${describe(contents)} ${signature}`.padEnd(HEADER_LENGTH - 1)}\n`);
}

export async function readHeader(reader: EntryReader, key: string, signingKey: string | undefined): Promise<Contents> {
  const [, size, compressedSize, hash, signature] = HEADER.exec(String(await reader.readWhole(HEADER_LENGTH))) ?? [];
  const contents = { size: Number(size), compressedSize: Number(compressedSize), hash: hash ?? '' };
  if (!signature || Math.max(contents.size, contents.compressedSize) > LARGEST_ENTRY) {
    throw new DamagedEntry('it is not a cache entry.');
  }
  if (!signingKey) return contents;
  if (signature === UNSIGNED) throw new DamagedEntry('it is not signed.');
  const [given, expected] = [Buffer.from(signature), Buffer.from(signatureOf(key, contents, signingKey))];
  if (given.length === expected.length && timingSafeEqual(given, expected)) return contents;
  throw new DamagedEntry('it was altered, or signed with another key.');
}

/** The local entry behind the header. It is to be trusted only once it has ended without an error. */
export async function* decompress(reader: EntryReader, contents: Contents): AsyncGenerator<Buffer> {
  const damaged = (): Error => new DamagedEntry('it is damaged, or was altered.');
  const hash = createHash(ALGORITHM);
  const gunzip = createGunzip({ chunkSize: 64 * 1024 });
  // An error comes out of gunzip too. The hash is checked here, since gunzip can end before its input does.
  pipeline(
    watch(reader.read(contents.compressedSize), (piece) => hash.update(piece)),
    gunzip,
  ).catch(() => {});
  let left = contents.size;
  try {
    for await (const piece of gunzip) {
      left -= piece.length;
      if (left < 0) throw damaged();
      yield piece;
    }
  } catch (error) {
    throw errorCode(error)?.startsWith('Z_') ? damaged() : error;
  }
  if (left > 0 || hash.copy().digest('base64url') !== contents.hash || !(await reader.isAtEnd())) throw damaged();
}

async function* watch(pieces: AsyncIterable<Buffer>, see: (piece: Buffer) => unknown): AsyncGenerator<Buffer> {
  for await (const piece of pieces) {
    see(piece);
    yield piece;
  }
}

function describe({ size, compressedSize, hash }: Contents): string {
  return `${MAGIC} ${size} ${compressedSize} ${hash}`;
}

function signatureOf(key: string, contents: Contents, signingKey: string): string {
  return createHmac(ALGORITHM, signingKey)
    .update(`${describe(contents)} ${key}`)
    .digest('base64url');
}
