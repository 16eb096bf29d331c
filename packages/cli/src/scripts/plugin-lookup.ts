import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BuildError, didYouMean, type Plugin } from '@treadle/core';
import { isPlugin } from '@treadle/core/host';
import { findPackage } from './packages.ts';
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

/** Looks in `buildSrc`, then for the Treadle package of that name, then in the packages that scripts import. */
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
    for (const [file, exports] of loader.packages) yield [{ kind: 'package', file }, exports];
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
      ) ?? 'Export it from a file in buildSrc/src, or import it and pass the plugin itself to project.apply.',
  });
}

function resolveOfficial(name: string, directory: string): string | undefined {
  const bundled = resolveBundled(name, directory);
  return bundled ?? (findPackage(name, directory) && createRequire(join(directory, 'script')).resolve(name));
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
