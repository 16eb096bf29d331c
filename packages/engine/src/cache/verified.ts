import { createHash } from 'node:crypto';
import { ALGORITHM } from '../system/hash.ts';

/** Passes content on, and throws at its end if it does not have the expected hash. */
export async function* verified(
  content: AsyncIterable<Buffer> | Iterable<Buffer>,
  expected: string,
  mismatch: () => Error,
): AsyncGenerator<Buffer> {
  const hash = createHash(ALGORITHM);
  for await (const chunk of content) {
    hash.update(chunk);
    yield chunk;
  }
  if (hash.digest('base64url') !== expected) throw mismatch();
}
