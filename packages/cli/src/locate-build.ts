import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '@treadle/engine';
import { BUILD_FILE, findRoot, SETTINGS_FILE } from './build-files.ts';

export function locateBuild(start = '.'): { rootDirectory: string; currentDirectory: string } {
  if (!existsSync(start) || !statSync(start).isDirectory()) {
    throw new UsageError({ code: 'no-build', message: `There is no folder '${resolve(start)}'.`, hint: 'Check -p.' });
  }
  const currentDirectory = realpathSync.native(start);
  const rootDirectory = findRoot(currentDirectory);
  if (rootDirectory) return { rootDirectory, currentDirectory };
  throw new UsageError({
    code: 'no-build',
    message: `There is no ${BUILD_FILE} or ${SETTINGS_FILE} in '${currentDirectory}' or above it.`,
    hint: `Create a ${BUILD_FILE}, or point at a build with -p <folder>.`,
  });
}
