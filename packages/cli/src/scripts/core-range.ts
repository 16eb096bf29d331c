import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BuildError } from '@treadle/core';
import { memoize, probe } from './loaded-code.ts';
import { addCommand, switchCommand } from './mending-commands.ts';
import { CORE, findBundled, findPackage, installFolderOf, readManifest } from './packages.ts';

const require = createRequire(import.meta.url);
const ANY_RELEASE = { includePrerelease: true };

interface Misfit {
  readonly directory: string;
  readonly range: string;
}

/** Fails if the package, or a plugin that it depends on, lists a range for core that the running one is not in. */
export function requireFittingCore(name: string, importedFrom: string): void {
  const top = findPackage(name, importedFrom);
  const misfit = top && findMisfit(top);
  if (!misfit) return;
  const { directory, range } = misfit;
  const { ltr, minVersion } = require('semver') as typeof import('semver');
  const plugin = readManifest(directory);
  const folder = installFolderOf(name, importedFrom) as string;
  throw new BuildError({
    code: 'wrong-core',
    message: `'${plugin.name}' ${plugin.version} needs ${CORE} ${range}, but this is Treadle ${runningVersion()}.`,
    detail: directory === top ? undefined : `It comes with '${name}'.`,
    hint: ltr(runningVersion(), range, ANY_RELEASE)
      ? `Move the build to that Treadle: ${switchCommand(String(minVersion(range)), folder)}\nOr install an older plugin: ${addCommand(`${name}@<version>`, folder)}`
      : `Install a newer plugin: ${addCommand(`${name}@latest`, folder)}`,
  });
}

/** The same for all that a folder's manifest lists. npm installs the core that they ask for beside them. */
export function requireFittingPlugins(directory: string): void {
  if (!probe(join(directory, 'package.json'))) return;
  const { dependencies, devDependencies } = readManifest(directory);
  for (const name of Object.keys({ ...dependencies, ...devDependencies })) requireFittingCore(name, directory);
}

const findMisfit = memoize((top: string): Misfit | undefined => {
  const plugins = new Set([top]);
  for (const directory of plugins) {
    const { dependencies, peerDependencies } = readManifest(directory);
    const range = peerDependencies?.[CORE] ?? dependencies?.[CORE];
    if (range === undefined) continue;
    if (!fits(range)) return { directory, range };
    for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
      const dependency = findPackage(name, directory);
      if (dependency) plugins.add(dependency);
    }
  }
  return undefined;
});

/** What is not a range, such as `workspace:^` or a path, says nothing about versions. */
function fits(range: string): boolean {
  const validRange: typeof import('semver').validRange = require('semver/ranges/valid');
  const satisfies: typeof import('semver').satisfies = require('semver/functions/satisfies');
  return validRange(range) === null || satisfies(runningVersion(), range, ANY_RELEASE);
}

function runningVersion(): string {
  return readManifest(findBundled(CORE) as string).version as string;
}
