import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BuildError } from '@treadle/core';
import { addCommand, switchCommand } from './hint-commands.ts';
import { CORE, type PackageFinder } from './package-finder.ts';

const require = createRequire(import.meta.url);
const ANY_RELEASE = { includePrerelease: true };

interface Mismatch {
  readonly directory: string;
  readonly range: string;
}

/** Fails if the package, or a plugin that it depends on, lists a range for core that the running one is not in. */
export function requireFittingCore(packages: PackageFinder, name: string, importedFrom: string): void {
  const top = packages.find(name, importedFrom);
  const mismatch = top && findMismatch(packages, top);
  if (!mismatch) return;
  const { directory, range } = mismatch;
  const { ltr, minVersion } = require('semver') as typeof import('semver');
  const plugin = packages.manifestOf(directory);
  const folder = packages.installFolderOf(name, importedFrom) as string;
  throw new BuildError({
    code: 'wrong-core',
    message: `'${plugin.name}' ${plugin.version} needs ${CORE} ${range}, but this is Treadle ${runningVersion(packages)}.`,
    detail: directory === top ? undefined : `It comes with '${name}'.`,
    hint: ltr(runningVersion(packages), range, ANY_RELEASE)
      ? `Move the build to that Treadle: ${switchCommand(String(minVersion(range)), folder)}\nOr install an older plugin: ${addCommand(`${name}@<version>`, folder)}`
      : `Install a newer plugin: ${addCommand(`${name}@latest`, folder)}`,
  });
}

/** The same for all that a folder's manifest lists. npm installs the core that they ask for beside them. */
export function requireFittingPlugins(packages: PackageFinder, directory: string): void {
  if (!packages.code.track(join(directory, 'package.json'))) return;
  const { dependencies, devDependencies } = packages.manifestOf(directory);
  for (const name of Object.keys({ ...dependencies, ...devDependencies }))
    requireFittingCore(packages, name, directory);
}

function findMismatch(packages: PackageFinder, top: string): Mismatch | undefined {
  const plugins = new Set([top]);
  for (const directory of plugins) {
    const { dependencies, peerDependencies } = packages.manifestOf(directory);
    const range = peerDependencies?.[CORE] ?? dependencies?.[CORE];
    if (range === undefined) continue;
    if (!fits(runningVersion(packages), range)) return { directory, range };
    for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
      const dependency = packages.find(name, directory);
      if (dependency) plugins.add(dependency);
    }
  }
  return undefined;
}

/** What is not a range, such as `workspace:^` or a path, says nothing about versions. */
function fits(version: string, range: string): boolean {
  const validRange: typeof import('semver').validRange = require('semver/ranges/valid');
  const satisfies: typeof import('semver').satisfies = require('semver/functions/satisfies');
  return validRange(range) === null || satisfies(version, range, ANY_RELEASE);
}

export function runningVersion(packages: PackageFinder): string {
  return packages.manifestOf(packages.findBundled(CORE) as string).version as string;
}
