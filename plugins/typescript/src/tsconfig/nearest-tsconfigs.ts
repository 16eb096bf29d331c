import { join } from 'node:path';
import { isWithin } from '@treadle/core';
import type { ReadText } from '../support/data-files.ts';
import { foldersUp } from '../support/paths.ts';
import { readTsConfig, unlessBroken } from './tsconfig.ts';

const NAMES = ['tsconfig.json', 'jsconfig.json'];

/**
 * esbuild and Vite give each source the nearest tsconfig, whichever one tsc is given. These are the ones for sources
 * in these folders, with all that they extend, and the places where a nearer one would be.
 */
export function nearestTsConfigs({ read, top }: { read: ReadText; top: string }, folders: Iterable<string>): string[] {
  const [files, seen] = [new Set<string>(), new Set<string>()];
  for (const start of folders) {
    for (const folder of isWithin(top, start) ? foldersUp(start, top) : []) {
      if (seen.has(folder)) break;
      seen.add(folder);
      const candidates = NAMES.map((name) => join(folder, name));
      const found = candidates.find((file) => read(file) !== undefined);
      const chain = found ? unlessBroken(() => readTsConfig(read, found, true).chain) : [];
      for (const file of [...candidates, ...(chain ?? [])]) files.add(file);
      if (found) break;
    }
  }
  return [...files];
}
