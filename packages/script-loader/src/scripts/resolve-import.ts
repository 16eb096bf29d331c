import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BuildError, didYouMean } from '@treadle/core';
import { errorCode, errorMessage, selfAndAncestors } from '@treadle/engine';
import { requireFittingCore } from '../packages/core-range.ts';
import { missingPackage } from '../packages/missing-package.ts';
import { CORE, type PackageFinder, packageNameOf } from '../packages/package-finder.ts';
import { requireSameCore } from '../packages/single-core.ts';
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

export async function resolveImport(
  runtime: ScriptRuntime,
  specifier: string,
  importer: string,
  root: string,
): Promise<Resolved> {
  if (specifier.startsWith(BUILD_SRC)) {
    return resolveScript(join(buildSrcOf(root), specifier.slice(BUILD_SRC.length)), specifier);
  }
  if (specifier.startsWith('file:')) return resolveScript(fileURLToPath(specifier), specifier);
  if (specifier.startsWith('.') || isAbsolute(specifier)) {
    return resolveScript(resolve(dirname(importer), specifier), specifier);
  }

  const { packages } = runtime;
  const bundled = resolveBundled(packages, specifier, dirname(importer));
  if (bundled) return { kind: 'package', file: bundled };
  const file = await resolveInstalled(runtime, specifier, importer, root);
  if (!existsSync(file)) {
    throw new BuildError({
      code: 'unresolved-import',
      message: `Cannot import '${specifier}', because '${file}' does not exist.`,
      hint: 'Check the import. If the package is your own, build it.',
    });
  }
  requireFittingCore(packages, packageNameOf(specifier), dirname(importer));
  if (specifier.startsWith('#') || /\.([cm]?ts|json)$/.test(file)) return { kind: 'script', file };
  requireSameCore(packages, dirname(file));
  return { kind: 'package', file };
}

/** The CLI's own copy, for core and for any Treadle package of which the build has no other. */
export function resolveBundled(packages: PackageFinder, specifier: string, directory: string): string | undefined {
  const name = packageNameOf(specifier);
  const bundled = packages.findBundled(name);
  if (!bundled) return undefined;
  if (name === CORE) requireSameCore(packages, directory);
  else if (packages.findImported(name, directory) !== bundled) return undefined;
  else if (packages.bundled('internal').includes(name) && !packages.find(name, directory)) {
    throw new BuildError({
      code: 'unresolved-import',
      message: `'${name}' is internal to Treadle, and not for scripts.`,
      hint: `Import from one of: ${packages.bundled('public').join(', ')}.`,
    });
  }
  return packages.resolveBundled(specifier);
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

async function resolveInstalled(
  runtime: ScriptRuntime,
  specifier: string,
  importer: string,
  root: string,
): Promise<string> {
  const { packages } = runtime;
  // The resolver remembers each manifest that it has read, or looked for.
  for (const folder of selfAndAncestors(dirname(importer))) packages.code.track(join(folder, 'package.json'));
  packages.find(packageNameOf(specifier), dirname(importer));
  try {
    return runtime.importer.resolve(specifier, importer);
  } catch (error) {
    const name = packageNameOf(specifier);
    if (errorCode(error) !== 'ERR_MODULE_NOT_FOUND' || packages.find(name, dirname(importer))) {
      throw new BuildError({
        code: 'unresolved-import',
        message: `Cannot import '${specifier}'.`,
        detail: errorMessage(error),
      });
    }
    throw await missingPackage(packages, name, dirname(importer), root, didYouMean(name, packages.bundled('public')));
  }
}
