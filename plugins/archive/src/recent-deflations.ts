import { hash } from 'node:crypto';
import type { Project } from '@treadle/core';
import { type Deflated, deflate } from './small-zip.ts';

const MOST_BYTES = 16 * 1024 * 1024;
const BYTES_FOR_AN_ENTRY = 300;

/** Compresses, and remembers the latest results by content: most entries of a jar are the same as in the last build. */
export function rememberingDeflate(project: Project): (content: Buffer) => Deflated {
  return project.service({ id: `treadle.deflations ${import.meta.url}`, create, isReusable: () => true });
}

function create(): (content: Buffer) => Deflated {
  const known = new Map<string, Deflated>();
  let bytes = 0;
  return (content) => {
    const key = hash('sha256', content, 'base64url');
    const earlier = known.get(key);
    if (earlier) return earlier;
    if (bytes > MOST_BYTES) {
      known.clear();
      bytes = 0;
    }
    const { checksum, data } = deflate(content);
    // zlib's result is a slice of a much larger buffer, which must not be kept alive.
    const result = { checksum, data: Buffer.from(new Uint8Array(data).buffer) };
    known.set(key, result);
    bytes += data.length + BYTES_FOR_AN_ENTRY;
    return result;
  };
}
