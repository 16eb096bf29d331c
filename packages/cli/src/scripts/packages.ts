import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { selfAndAncestors } from '@treadle/engine';
import { memoize, probe } from './loaded-code.ts';
import { isSameCode } from './same-code.ts';

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly main?: string;
  readonly files?: readonly string[];
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly treadle?: { readonly declaresReads?: boolean };
}

export const CORE = '@treadle/core';
export const CLI_DIRECTORY = realpathSync.native(fileURLToPath(new URL('../..', import.meta.url)));

export const readManifest = memoize((packageDirectory: string): Manifest => {
  const file = join(packageDirectory, 'package.json');
  probe(file);
  return JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
});

/** The nearest of `directory` and the folders above it in which the package is installed. */
export function installFolderOf(name: string, directory: string): string | undefined {
  for (const folder of selfAndAncestors(directory)) {
    if (basename(folder) === 'node_modules') continue;
    const modules = join(folder, 'node_modules');
    // One probe of a missing folder stands for all the packages that are looked for in it.
    const mayHold = existsSync(modules) || probe(modules, { onlyExistence: true });
    if (mayHold && probe(join(modules, name, 'package.json'))) return folder;
  }
  return undefined;
}

/** The real folder of the package that Node would find from `directory`. */
export const findPackage = memoize((name: string, directory: string): string | undefined => {
  const folder = installFolderOf(name, directory);
  return folder && realpathSync.native(join(folder, 'node_modules', name));
});

/** The copy of a Treadle package that the CLI brings. */
export function findBundled(name: string): string | undefined {
  return name.startsWith('@treadle/') ? findPackage(name, CLI_DIRECTORY) : undefined;
}

/** The package that an import in `directory` gets. The resolve hook decides alike for the imports that Node loads. */
export function findImported(name: string, directory: string): string | undefined {
  const bundled = findBundled(name);
  if (name === CORE) return bundled;
  const found = findPackage(name, directory);
  return !found || (bundled && standsIn(bundled, found)) ? bundled : found;
}

const standsIn = memoize((bundled: string, found: string) => found === bundled || isSameCode(found, bundled, probe));

/** The folder of the package that holds a file. A manifest without a name only sets a subfolder's module type. */
export const packageOf = memoize((file: string): string | undefined =>
  [...selfAndAncestors(dirname(file))].find(
    (folder) => probe(join(folder, 'package.json')) && readManifest(folder).name !== undefined,
  ),
);

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}
