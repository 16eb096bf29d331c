import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BuildError, didYouMean } from '@treadle/core';
import { errorCode, errorMessage, selfAndAncestors } from '@treadle/engine';
import { requireFittingCore } from './core-range.ts';
import { memoize, probe } from './loaded-code.ts';
import { missingPackage } from './missing-package.ts';
import {
  CLI_DIRECTORY,
  CORE,
  findBundled,
  findImported,
  findPackage,
  packageNameOf,
  readManifest,
} from './packages.ts';
import { requireSameCore, resolveAsNode } from './single-core.ts';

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

export async function resolveImport(specifier: string, importer: string, root: string): Promise<Resolved> {
  if (specifier.startsWith(BUILD_SRC)) {
    return resolveScript(join(buildSrcOf(root), specifier.slice(BUILD_SRC.length)), specifier);
  }
  if (specifier.startsWith('file:')) return resolveScript(fileURLToPath(specifier), specifier);
  if (specifier.startsWith('.') || isAbsolute(specifier)) {
    return resolveScript(resolve(dirname(importer), specifier), specifier);
  }

  const bundled = resolveBundled(specifier, dirname(importer));
  if (bundled) return { kind: 'package', file: bundled };
  const file = await resolveInstalled(specifier, importer, root);
  if (!existsSync(file)) {
    throw new BuildError({
      code: 'unresolved-import',
      message: `Cannot import '${specifier}', because '${file}' does not exist.`,
      hint: 'Check the import. If the package is your own, build it.',
    });
  }
  requireFittingCore(packageNameOf(specifier), dirname(importer));
  if (specifier.startsWith('#') || /\.([cm]?ts|json)$/.test(file)) return { kind: 'script', file };
  requireSameCore(dirname(file));
  return { kind: 'package', file };
}

/** The CLI's own copy, for core and for any Treadle package of which the build has no other. */
export function resolveBundled(specifier: string, directory: string): string | undefined {
  const name = packageNameOf(specifier);
  const bundled = findBundled(name);
  if (!bundled) return undefined;
  if (name === CORE) requireSameCore(directory);
  else if (findImported(name, directory) !== bundled) return undefined;
  return resolveFromCli(specifier);
}

const resolveFromCli = memoize((specifier: string) => createRequire(import.meta.url).resolve(specifier));

export function bundledPlugins(): string[] {
  return Object.keys(readManifest(CLI_DIRECTORY).dependencies ?? {}).filter((name) =>
    name.startsWith('@treadle/plugin-'),
  );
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
  throw new BuildError({
    code: 'unresolved-import',
    message: `Cannot find '${specifier}'.`,
    hint: didYouMean(specifier, names) ?? `Create '${path}${/\.\w+$/.test(path) ? '' : '.ts'}', or correct the import.`,
  });
}

async function resolveInstalled(specifier: string, importer: string, root: string): Promise<string> {
  // The resolver remembers each manifest that it has read, or looked for.
  for (const folder of selfAndAncestors(dirname(importer))) probe(join(folder, 'package.json'));
  findPackage(packageNameOf(specifier), dirname(importer));
  try {
    return resolveAsNode(specifier, importer);
  } catch (error) {
    const name = packageNameOf(specifier);
    if (errorCode(error) !== 'ERR_MODULE_NOT_FOUND' || findPackage(name, dirname(importer))) {
      throw new BuildError({
        code: 'unresolved-import',
        message: `Cannot import '${specifier}'.`,
        detail: errorMessage(error),
      });
    }
    throw await missingPackage(name, dirname(importer), root, didYouMean(name, [CORE, ...bundledPlugins()]));
  }
}
