import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { selfAndAncestors } from '@treadle/engine';
import { type LoadedCode, memoize } from './loaded-code.ts';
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
export const PLUGIN_PREFIX = '@treadle/plugin-';
/** The packages of Treadle that a script may import. The others are internal. */
const PUBLIC = /^@treadle\/(core|jvm|maven|plugin-.+)$/;

/** Finds packages as Node does, and among those that the CLI brings. */
export class PackageFinder {
  /** Resolving from here finds what the CLI brings. */
  readonly cliUrl: string;

  constructor(
    readonly cliDirectory: string,
    readonly code: LoadedCode,
  ) {
    this.cliUrl = pathToFileURL(join(cliDirectory, 'package.json')).href;
  }

  readonly manifestOf = memoize((packageDirectory: string): Manifest => {
    const file = join(packageDirectory, 'package.json');
    this.code.track(file);
    return JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  });

  /** The nearest of `directory` and the folders above it in which the package is installed. */
  installFolderOf(name: string, directory: string): string | undefined {
    for (const folder of selfAndAncestors(directory)) {
      if (basename(folder) === 'node_modules') continue;
      const modules = join(folder, 'node_modules');
      // One missing folder stands for all the packages that are looked for in it.
      const mayHold = existsSync(modules) || this.code.track(modules);
      if (mayHold && this.code.track(join(modules, name, 'package.json'))) return folder;
    }
    return undefined;
  }

  /** The real folder of the package that Node would find from `directory`. */
  readonly find = memoize((name: string, directory: string): string | undefined => {
    const folder = this.installFolderOf(name, directory);
    return folder && realpathSync.native(join(folder, 'node_modules', name));
  });

  /** The copy of a Treadle package that the CLI brings. */
  findBundled(name: string): string | undefined {
    return name.startsWith('@treadle/') ? this.find(name, this.cliDirectory) : undefined;
  }

  /** The file that the CLI gets for an import. */
  readonly resolveBundled = memoize((specifier: string): string => createRequire(this.cliUrl).resolve(specifier));

  /** The names of the Treadle packages that the CLI brings. */
  bundled(kind: 'public' | 'internal' | 'plugin'): string[] {
    return Object.keys(this.manifestOf(this.cliDirectory).dependencies ?? {}).filter((name) =>
      kind === 'plugin'
        ? name.startsWith(PLUGIN_PREFIX)
        : name.startsWith('@treadle/') && PUBLIC.test(name) === (kind === 'public'),
    );
  }

  /** The folders of the CLI and its internal packages. */
  ownFolders(): string[] {
    return [this.cliDirectory, ...this.bundled('internal').flatMap((name) => this.findBundled(name) ?? [])];
  }

  /** The package that an import in `directory` gets. The resolve hook decides alike for the imports that Node loads. */
  findImported(name: string, directory: string): string | undefined {
    const bundled = this.findBundled(name);
    if (name === CORE) return bundled;
    const found = this.find(name, directory);
    return !found || (bundled && this.#isCopyOf(found, bundled)) ? bundled : found;
  }

  readonly #isCopyOf = memoize(
    (found: string, bundled: string) =>
      found === bundled || isSameCode(found, bundled, (path) => this.code.track(path)),
  );

  /** The folder of the package that holds a file. A manifest without a name only sets a subfolder's module type. */
  readonly packageOf = memoize((file: string): string | undefined =>
    [...selfAndAncestors(dirname(file))].find(
      (folder) => this.code.track(join(folder, 'package.json')) && this.manifestOf(folder).name !== undefined,
    ),
  );

  /** Whether the file's package promises that, outside actions, it reads only through Treadle. */
  declaresReads(file: string): boolean {
    const directory = this.packageOf(file);
    return directory !== undefined && this.manifestOf(directory).treadle?.declaresReads === true;
  }
}

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

export function isInstalled(path: string): boolean {
  return path.includes(`${sep}node_modules${sep}`);
}
