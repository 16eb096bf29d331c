import { existsSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UsageError } from '@treadle/engine';
import { BUILD_FILE, findRoot, type ScriptRuntime, SETTINGS_FILE } from '@treadle/script-loader';
import { CLI_DIRECTORY } from './installation/cli-package.ts';

export interface BuildPlace {
  readonly rootDirectory: string;
  readonly currentDirectory: string;
}

export function locateBuild(start = '.'): BuildPlace {
  if (!existsSync(start) || !statSync(start).isDirectory()) {
    throw new UsageError({ code: 'no-build', message: `There is no folder '${resolve(start)}'.`, hint: 'Check -p.' });
  }
  const currentDirectory = realpathSync.native(start);
  const rootDirectory = findRoot(currentDirectory);
  if (rootDirectory) return { rootDirectory, currentDirectory };
  throw new UsageError({
    code: 'no-build',
    message: `There is no ${BUILD_FILE} or ${SETTINGS_FILE} in '${currentDirectory}' or above it.`,
    hint: `Run 'treadle init' to create a project, or point at a build with -p <folder>.`,
  });
}

/**
 * The Treadle that the build has installed is the one that its plugins were installed for. If that is another than
 * this one, it runs the command and ends the process, and the promise never settles.
 */
export async function locateOwnBuild({ packages }: ScriptRuntime, start?: string): Promise<BuildPlace> {
  const place = locateBuild(start);
  const installed = packages.find('@treadle/cli', place.rootDirectory);
  if (!installed || installed === CLI_DIRECTORY) return place;
  await import(pathToFileURL(join(installed, 'bin', 'treadle.js')).href);
  return new Promise(() => {});
}
