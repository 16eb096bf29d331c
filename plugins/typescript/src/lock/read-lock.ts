import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { LOCK_FILES, type Workspace } from '../npm/workspace.ts';
import type { ReadText } from '../support/data-files.ts';
import type { Lock } from './lock.ts';
import { parseNpmLock } from './npm-lock.ts';
import { parsePnpmLock } from './pnpm-lock.ts';

const PARSERS = { npm: parseNpmLock, pnpm: parsePnpmLock, yarn: undefined, bun: undefined };

/**
 * By file, as a large lock file takes longer to parse than a small build to run. An entry follows from its text alone, and
 * so belongs to no build. A reusable service would keep the daemon from answering an idle build from memory.
 */
const parsed = new Map<string, { readonly text: string; readonly lock: Lock }>();

export const NO_LOCK: Lock = { isOpaque: true, keyOfFolder: String, get: () => undefined };

export function readLock({ root, manager }: Workspace, read: ReadText): Lock {
  for (const file of LOCK_FILES[manager].map((name) => join(root, name))) {
    const text = read(file);
    if (text === undefined) continue;
    const known = parsed.get(file);
    const lock = known?.text === text ? known.lock : (PARSERS[manager]?.(text, file) ?? opaqueLock(text));
    parsed.set(file, { text, lock });
    return lock;
  }
  return NO_LOCK;
}

/** For a format that is not understood, every package depends on all of the file. */
function opaqueLock(text: string): Lock {
  const whole = {
    id: createHash('sha256').update(text).digest('hex'),
    dependencies: new Map(),
    devDependencies: new Map(),
  };
  return { isOpaque: true, keyOfFolder: () => '', get: () => whole };
}
