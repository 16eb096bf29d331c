import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BuildError, didYouMean, type Plugin } from '@treadle/core';
import { isPlugin } from '@treadle/core/host';
import { requireFittingCore } from './core-range.ts';
import { addCommand } from './mending-commands.ts';
import { findImported, findPackage, packageOf, readManifest } from './packages.ts';
import { bundledPlugins, type Resolved, resolveBundled } from './resolve-import.ts';
import type { Exports, Script, ScriptLoader } from './script-loader.ts';
import { requireOneCoreLoaded } from './single-core.ts';

const PREFIX = '@treadle/plugin-';

export interface FoundPlugin {
  readonly plugin: Plugin;
  readonly source: Resolved;
}

export interface BuildSrc {
  readonly scripts: readonly Script[];
  /** Why other files there could not be compiled. */
  readonly errors: readonly unknown[];
}

/**
 * Looks in `buildSrc`, then for the Treadle package of that name, then in those of the packages that scripts import
 * which the project would get too.
 */
export function lookUpPlugin(id: string, directory: string, loader: ScriptLoader, buildSrc: BuildSrc): FoundPlugin {
  const errors = [...buildSrc.errors];
  function* candidates(): Generator<[Resolved, Exports]> {
    for (const script of buildSrc.scripts) {
      try {
        yield [{ kind: 'script', file: script.file }, loader.evaluate(script)];
      } catch (error) {
        errors.push(error);
      }
    }
    const file = /^[\w-]+$/.test(id) ? resolveOfficial(PREFIX + id, directory) : undefined;
    if (file) {
      const exports = createRequire(import.meta.url)(file);
      requireOneCoreLoaded();
      yield [{ kind: 'package', file }, exports];
    }
    for (const [file, exports] of loader.packages) {
      if (isSeenFrom(directory, file, buildSrc)) yield [{ kind: 'package', file }, exports];
    }
  }

  const ids = bundledPlugins().map((name) => name.slice(PREFIX.length));
  for (const [source, exports] of candidates()) {
    for (const plugin of pluginsIn(exports)) {
      if (plugin.id === id) return { plugin, source };
      ids.push(plugin.id);
    }
  }
  // The plugin may well be in the file that is broken.
  if (errors.length > 0) throw errors[0];
  throw new BuildError({
    code: 'unknown-plugin',
    message: `There is no plugin with the id '${id}'.`,
    hint:
      didYouMean(
        id,
        ids.filter((other) => other !== id),
      ) ?? `Export it from a file in buildSrc/src, or import it from a package: ${addCommand('<package>', directory)}`,
  });
}

/** Another project's version of a package is not this one's. That of `buildSrc` is, for want of a nearer one. */
function isSeenFrom(directory: string, file: string, { scripts }: BuildSrc): boolean {
  const folder = packageOf(file);
  const name = folder && readManifest(folder).name;
  const nearest = name && findImported(name, directory);
  if (nearest) return nearest === folder;
  return scripts.some(({ links }) => [...links.values()].some((target) => target.file === file));
}

function resolveOfficial(name: string, directory: string): string | undefined {
  const bundled = resolveBundled(name, directory);
  if (bundled || !findPackage(name, directory)) return bundled;
  requireFittingCore(name, directory);
  return createRequire(join(directory, 'script')).resolve(name);
}

function pluginsIn(exports: Exports): Plugin[] {
  return Object.keys(exports).flatMap((name) => {
    try {
      const value = exports[name];
      return isPlugin(value) ? [value] : [];
    } catch {
      // A re-exported type has no value.
      return [];
    }
  });
}
