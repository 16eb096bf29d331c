// Also an entry of its own, for the daemon's client, so it imports nothing but Node's modules.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const SETTINGS_FILE = 'settings.treadle.ts';
export const BUILD_FILE = 'build.treadle.ts';

/** The nearest folder, from `start` upward, that has this path in it. */
export function nearestWith(path: string, start: string): string | undefined {
  if (existsSync(join(start, path))) return start;
  return dirname(start) === start ? undefined : nearestWith(path, dirname(start));
}

/** The root is the nearest folder upward with settings or, for a single project, with a build script. */
export function findRoot(start: string): string | undefined {
  return nearestWith(SETTINGS_FILE, start) ?? nearestWith(BUILD_FILE, start);
}
