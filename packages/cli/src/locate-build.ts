import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { selfAndAncestors, UsageError } from '@treadle/engine';

export const SETTINGS_FILE = 'settings.treadle.ts';
export const BUILD_FILE = 'build.treadle.ts';

/** The root is the nearest folder upward with settings or, for a single project, with a build script. */
export function locateBuild(start = '.'): { rootDirectory: string; currentDirectory: string } {
  if (!existsSync(start) || !statSync(start).isDirectory()) {
    throw new UsageError({ code: 'no-build', message: `There is no folder '${resolve(start)}'.`, hint: 'Check -p.' });
  }
  const currentDirectory = realpathSync.native(start);
  const folders = [...selfAndAncestors(currentDirectory)];
  const nearestWith = (name: string): string | undefined => folders.find((folder) => existsSync(join(folder, name)));
  const rootDirectory = nearestWith(SETTINGS_FILE) ?? nearestWith(BUILD_FILE);
  if (rootDirectory) return { rootDirectory, currentDirectory };
  throw new UsageError({
    code: 'no-build',
    message: `There is no ${BUILD_FILE} or ${SETTINGS_FILE} in '${currentDirectory}' or above it.`,
    hint: `Create a ${BUILD_FILE}, or point at a build with -p <folder>.`,
  });
}
