// Node 20 makes four dates for each status, and later versions do not. Without them a look at an unchanged file takes
// 3.0 µs instead of 3.8, and an idle build is thousands of such looks. It is used only to confirm a status.
import { statSync } from 'node:fs';
import { nodeBinding } from './node-binding.ts';

export interface BareStats {
  readonly size: number;
  readonly mode: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
}

type Look = (path: string, followsLink: boolean) => BareStats | undefined;
type Call = (path: string, asBigInt: false, request: undefined, throwsIfMissing: false) => Float64Array | undefined;

const FIELDS = { mode: 1, ino: 7, size: 8, mtime: 12, ctime: 14 } as const;

/** A quicker `stat` and `lstat` for this file system, if there is one. Its answer to any trouble is `undefined`. */
export function bareStatsOf(fs: { statSync: unknown }): Look | undefined {
  const calls = fs.statSync === statSync && nodeBinding<{ stat: Call; lstat: Call }>('fs', 20);
  if (!calls) return undefined;
  return (path, followsLink) => {
    try {
      const fields = (followsLink ? calls.stat : calls.lstat)(path, false, undefined, false);
      return fields && toStats(fields);
    } catch {
      return undefined;
    }
  };
}

function toStats(fields: Float64Array): BareStats {
  const at = (index: number): number => fields[index] as number;
  const time = (index: number): number => at(index) * 1000 + at(index + 1) / 1_000_000;
  return {
    size: at(FIELDS.size),
    mode: at(FIELDS.mode),
    ino: at(FIELDS.ino),
    mtimeMs: time(FIELDS.mtime),
    ctimeMs: time(FIELDS.ctime),
  };
}
