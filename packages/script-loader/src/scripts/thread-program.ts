import { fileURLToPath } from 'node:url';
import type { ThreadProgram } from '@treadle/engine';
import type { Script } from './script-linker.ts';

export interface ThreadData {
  readonly url: string;
  readonly root: string;
  readonly cliDirectory: string;
  /** The module and the scripts that it imports, with the hashes that the build knows. Empty for a package. */
  readonly hashes: ReadonlyMap<string, string>;
}

/** Tells a thread how to load a module just as the build did. */
export function threadProgramFor(
  start: Omit<ThreadData, 'hashes'>,
  scripts: ReadonlyMap<string, Script>,
): ThreadProgram {
  const hashes = new Map<string, string>();
  const reached = new Set([fileURLToPath(start.url)]);
  for (const file of reached) {
    const script = scripts.get(file);
    if (!script) continue;
    hashes.set(file, script.hash);
    for (const target of script.links.values()) reached.add(target.file);
  }
  const data: ThreadData = { ...start, hashes };
  return { entry: new URL('./thread-main.js', import.meta.url), data };
}
