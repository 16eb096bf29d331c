import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BuildError, didYouMean, isWithin } from '@treadle/core';
import { below, errorCode, errorMessage, selfAndAncestors } from '@treadle/engine';
import { addCommand, installCommand } from '../packages/hint-commands.ts';
import { CORE, packageNameOf } from '../packages/package-finder.ts';
import type { ScriptRuntime } from './script-runtime.ts';

/** A `script` is compiled and run by Treadle, so that its imports are known. A `package` is left to Node. */
export interface Resolved {
  readonly kind: 'script' | 'package';
  readonly file: string;
}

const BUILD_SRC = '#buildSrc/';

export function buildSrcOf(root: string): string {
  return join(root, 'buildSrc', 'src');
}

/** Imports with the same key resolve alike. */
export function keyOfImport(specifier: string, importer: string): string {
  return specifier.startsWith(BUILD_SRC) ? specifier : `${dirname(importer)}\0${specifier}`;
}

/** Finds what the imports of a build's scripts stand for. It holds nothing else of the build, so a record may keep it. */
export class ImportResolver {
  constructor(
    private readonly runtime: ScriptRuntime,
    private readonly root: string,
  ) {}

  async resolve(specifier: string, importer: string): Promise<Resolved> {
    const directory = dirname(importer);
    if (specifier.startsWith(BUILD_SRC)) {
      return resolveScript(join(buildSrcOf(this.root), specifier.slice(BUILD_SRC.length)), specifier);
    }
    if (specifier.startsWith('file:')) return resolveScript(fileURLToPath(specifier), specifier);
    if (specifier.startsWith('.') || isAbsolute(specifier))
      return resolveScript(resolve(directory, specifier), specifier);

    const bundled = this.#resolveBundled(specifier, directory);
    if (bundled) return { kind: 'package', file: bundled };
    const file = await this.#resolveInstalled(specifier, importer);
    if (!existsSync(file)) {
      const hint = 'Check the import. If the package is your own, build it.';
      throw unresolved(`Cannot import '${specifier}', because '${file}' does not exist.`, { hint });
    }
    this.runtime.core.requireFitting(packageNameOf(specifier), directory);
    if (specifier.startsWith('#') || /\.([cm]?ts|json)$/.test(file)) return { kind: 'script', file };
    this.runtime.core.requireSameVersion(dirname(file));
    return { kind: 'package', file };
  }

  /** The entry of a Treadle plugin that the CLI brings or the build has installed. */
  resolvePlugin(name: string, directory: string): string | undefined {
    const bundled = this.#resolveBundled(name, directory);
    if (bundled || !this.runtime.packages.find(name, directory)) return bundled;
    this.runtime.core.requireFitting(name, directory);
    return createRequire(join(directory, 'script')).resolve(name);
  }

  /** The CLI's own copy, for core and for any Treadle package of which the build has no other. */
  #resolveBundled(specifier: string, directory: string): string | undefined {
    const { packages, core } = this.runtime;
    const name = packageNameOf(specifier);
    const bundled = packages.findBundled(name);
    if (!bundled || packages.findImported(name, directory) !== bundled) return undefined;
    if (name === CORE) core.requireSameVersion(directory);
    if (packages.bundled('internal').includes(name) && !packages.find(name, directory)) {
      const hint = `Import from one of: ${packages.bundled('public').join(', ')}.`;
      throw unresolved(`'${name}' is internal to Treadle, and not for scripts.`, { hint });
    }
    return packages.resolveBundled(specifier);
  }

  async #resolveInstalled(specifier: string, importer: string): Promise<string> {
    const { code, packages } = this.runtime;
    const name = packageNameOf(specifier);
    // Node remembers each manifest that it has read, or looked for.
    const owners = [...selfAndAncestors(dirname(importer))].filter((one) => code.track(join(one, 'package.json')));
    const installed = packages.find(name, dirname(importer));
    try {
      return this.runtime.importer.resolve(specifier, importer);
    } catch (error) {
      if (installed || errorCode(error) !== 'ERR_MODULE_NOT_FOUND') {
        throw unresolved(`Cannot import '${specifier}'.`, { detail: errorMessage(error) });
      }
      throw unresolved(`The package '${name}' is not installed.`, { hint: await this.#howToInstall(name, owners) });
    }
  }

  /** `owners` are the folders with a manifest, from the importer's upward. */
  async #howToInstall(name: string, owners: readonly string[]): Promise<string> {
    const { root, runtime } = this;
    const folders = owners.filter((folder) => isWithin(root, folder));
    const listedIn = folders.find((folder) => {
      const { dependencies, devDependencies } = runtime.packages.manifestOf(folder);
      return Object.hasOwn({ ...dependencies, ...devDependencies }, name);
    });
    const guess = didYouMean(name, runtime.packages.bundled('public'));
    return listedIn
      ? `'${below(root, join(listedIn, 'package.json'))}' lists it, so run: ${await installCommand(listedIn)}`
      : `${guess ? `${guess}\nIf not, install` : 'Install'} it: ${addCommand(name, folders[0] ?? root)}`;
  }
}

function resolveScript(path: string, specifier: string): Resolved {
  const candidates = [
    path,
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    ...['.ts', '.mts', '.js', '.mjs', '.json'].map((extension) => path + extension),
    ...['index.ts', 'index.js'].map((name) => join(path, name)),
  ];
  const file = candidates.find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
  if (file) return { kind: 'script', file: realpathSync.native(file) };

  const prefix = specifier.slice(0, specifier.lastIndexOf('/') + 1);
  const siblings = existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  const names = siblings.flatMap((name) => [prefix + name, prefix + name.replace(/\.\w+$/, '')]);
  const create = `Create '${path}${/\.\w+$/.test(path) ? '' : '.ts'}', or correct the import.`;
  throw unresolved(`Cannot find '${specifier}'.`, { hint: didYouMean(specifier, names) ?? create });
}

function unresolved(message: string, more: { detail?: string; hint?: string }): BuildError {
  return new BuildError({ code: 'unresolved-import', message, ...more });
}
