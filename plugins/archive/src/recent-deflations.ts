import { hash } from 'node:crypto';
import type { Project } from '@treadle/core';
import { type Deflated, deflate } from './small-zip.ts';

const MOST_BYTES = 16 * 1024 * 1024;
const BYTES_FOR_AN_ENTRY = 300;

/** Compresses, and remembers the latest results by content: most entries of a jar are the same as in the last build. */
export function rememberingDeflate(project: Project): Promise<(content: Buffer) => Deflated> {
  return project.service({ id: `treadle.deflations ${import.meta.url}`, create, isReusable: () => true });
}

async function create(): Promise<(content: Buffer) => Deflated> {
  const { LRUCache } = await import('lru-cache');
  const known = new LRUCache<string, Deflated>({ maxSize: MOST_BYTES });
  return (content) => {
    const key = hash('sha256', content, 'base64url');
    const earlier = known.get(key);
    if (earlier) return earlier;
    const { checksum, data } = deflate(content);
    // zlib's result is a slice of a much larger buffer, which must not be kept alive.
    const result = { checksum, data: Buffer.from(new Uint8Array(data).buffer) };
    known.set(key, result, { size: data.length + BYTES_FOR_AN_ENTRY });
    return result;
  };
}
