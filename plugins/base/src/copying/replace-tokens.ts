import { BuildError } from '@treadle/core';
import type { CopyOptions } from './copy-spec.ts';
import { readLazy } from './text-filters.ts';

/** Changes a file's content as it is read. */
export type ContentFilter = (content: AsyncIterable<Buffer>) => AsyncIterable<Buffer>;

/** One character for each byte, so that whatever is not a token passes unchanged, be it text or not. */
const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

export function tokenReplacer(replace: NonNullable<CopyOptions['replace']>): ContentFilter {
  const entries = Object.entries(readLazy(replace));
  const values = new Map(entries.map(([token, value]) => [asBytes(token), asBytes(String(readLazy(value)))]));
  if (values.has('')) throw new BuildError({ code: 'bad-token', message: "A token of 'replace' cannot be empty." });
  const tokens = [...values.keys()].sort((a, b) => b.length - a.length);
  const [longest] = tokens;
  if (longest === undefined) return (content) => content;
  const pattern = new RegExp(tokens.map((token) => token.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|'), 'g');

  /** What starts at or after `limit` may be the first part of a token, and is left for the next chunk. */
  function replaceBefore(text: string, limit: number): [done: Buffer, rest: string] {
    let [done, position] = ['', 0];
    for (const { 0: token, index } of text.matchAll(pattern)) {
      if (index >= limit) break;
      done += text.slice(position, index) + values.get(token);
      position = index + token.length;
    }
    const end = Math.max(position, limit);
    return [Buffer.from(done + text.slice(position, end), 'latin1'), text.slice(end)];
  }

  return async function* (content) {
    let rest = '';
    for await (const chunk of content) {
      const text = rest + chunk.toString('latin1');
      const [done, left] = replaceBefore(text, text.length - longest.length + 1);
      rest = left;
      yield done;
    }
    yield replaceBefore(rest, rest.length)[0];
  };
}
