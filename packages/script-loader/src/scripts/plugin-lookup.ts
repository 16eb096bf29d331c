import { createRequire } from 'node:module';
import { BuildError, didYouMean, type Plugin } from '@treadle/core';
import { isPlugin } from '@treadle/core/host';
import { attempt } from '@treadle/engine/system';
import { addCommand } from '../packages/hint-commands.ts';
import { type PackageFinder, PLUGIN_PREFIX } from '../packages/package-finder.ts';
import type { Exports } from '../packages/package-importer.ts';
import type { Resolved } from './import-resolver.ts';
import type { Script, ScriptLinker } from './script-linker.ts';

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
export function lookUpPlugin(id: string, directory: string, linker: ScriptLinker, buildSrc: BuildSrc): FoundPlugin {
  const { packages, core } = linker.runtime;
  const errors = [...buildSrc.errors];
  function* candidates(): Generator<[Resolved, Exports]> {
    for (const script of buildSrc.scripts) {
      try {
        yield [{ kind: 'script', file: script.file }, linker.evaluate(script)];
      } catch (error) {
        errors.push(error);
      }
    }
    const file = /^[\w-]+$/.test(id) ? linker.resolver.resolvePlugin(PLUGIN_PREFIX + id, directory) : undefined;
    if (file) {
      const exports = createRequire(import.meta.url)(file);
      core.requireOneLoaded();
      yield [{ kind: 'package', file }, exports];
    }
    for (const [file, exports] of linker.packages) {
      if (isSeenFrom(packages, directory, file, buildSrc)) yield [{ kind: 'package', file }, exports];
    }
  }

  const ids = packages.bundled('plugin').map((name) => name.slice(PLUGIN_PREFIX.length));
  for (const [source, exports] of candidates()) {
    for (const plugin of pluginsIn(exports)) {
      if (plugin.id === id) return { plugin, source };
      ids.push(plugin.id);
    }
  }
  // The plugin may well be in the file that is broken.
  if (errors.length > 0) throw errors[0];
  const others = ids.filter((other) => other !== id);
  const hint =
    didYouMean(id, others) ??
    `Export it from a file in buildSrc/src, or import it from a package: ${addCommand('<package>', directory)}`;
  throw new BuildError({ code: 'unknown-plugin', message: `There is no plugin with the id '${id}'.`, hint });
}

/** Another project's version of a package is not this one's. That of `buildSrc` is, for want of a nearer one. */
function isSeenFrom(packages: PackageFinder, directory: string, file: string, { scripts }: BuildSrc): boolean {
  const folder = packages.packageOf(file);
  const name = folder && packages.manifestOf(folder).name;
  const nearest = name && packages.findImported(name, directory);
  if (nearest) return nearest === folder;
  return scripts.some(({ links }) => [...links.values()].some((target) => target.file === file));
}

function pluginsIn(exports: Exports): Plugin[] {
  // A re-exported type has no value.
  return Object.keys(exports)
    .map((name) => attempt(() => exports[name]))
    .filter(isPlugin);
}
