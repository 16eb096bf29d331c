import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { selfAndAncestors } from '@treadle/engine';

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly main?: string;
  readonly files?: readonly string[];
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

export const CORE = '@treadle/core';
export const CLI_DIRECTORY = realpathSync.native(fileURLToPath(new URL('../..', import.meta.url)));

export function readManifest(packageDirectory: string): Manifest {
  return JSON.parse(readFileSync(join(packageDirectory, 'package.json'), 'utf8').replace(/^\uFEFF/, ''));
}

/** The real folder of the package that Node would find from `directory`. */
export function findPackage(name: string, directory: string): string | undefined {
  for (const folder of selfAndAncestors(directory)) {
    const candidate = join(folder, 'node_modules', name);
    if (existsSync(join(candidate, 'package.json'))) return realpathSync.native(candidate);
  }
  return undefined;
}

/** The copy of a Treadle package that the CLI brings. */
export function findBundled(name: string): string | undefined {
  return name.startsWith('@treadle/') ? findPackage(name, CLI_DIRECTORY) : undefined;
}

/** The folder of the package that holds a file. A manifest without a name only sets a subfolder's module type. */
export function packageOf(file: string): string | undefined {
  return [...selfAndAncestors(dirname(file))].find(
    (folder) => existsSync(join(folder, 'package.json')) && readManifest(folder).name !== undefined,
  );
}

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}
