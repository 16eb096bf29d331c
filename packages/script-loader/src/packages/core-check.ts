import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BuildError } from '@treadle/core';
import { loadedCopies } from '@treadle/core/host';
import { addCommand, switchCommand } from './hint-commands.ts';
import { memoize } from './loaded-code.ts';
import { CORE, type PackageFinder } from './package-finder.ts';

const require = createRequire(import.meta.url);
const ANY_RELEASE = { includePrerelease: true };

/** Sees to it that a build has one core, which all its plugins can work with. */
export class CoreCheck {
  constructor(private readonly packages: PackageFinder) {}

  /** Fails if the package, or a plugin that it depends on, lists a range for core that the running one is not in. */
  requireFitting(name: string, importedFrom: string): void {
    const top = this.packages.find(name, importedFrom);
    const mismatch = top && this.#findMismatch(top);
    if (!mismatch) return;
    const { directory, range } = mismatch;
    const { ltr, minVersion } = require('semver') as typeof import('semver');
    const plugin = this.packages.manifestOf(directory);
    const folder = this.packages.installFolderOf(name, importedFrom) as string;
    throw new BuildError({
      code: 'wrong-core',
      message: `'${plugin.name}' ${plugin.version} needs ${CORE} ${range}, but this is Treadle ${this.#version}.`,
      detail: directory === top ? undefined : `It comes with '${name}'.`,
      hint: ltr(this.#version, range, ANY_RELEASE)
        ? `Move the build to that Treadle: ${switchCommand(String(minVersion(range)), folder)}\nOr install an older plugin: ${addCommand(`${name}@<version>`, folder)}`
        : `Install a newer plugin: ${addCommand(`${name}@latest`, folder)}`,
    });
  }

  /** A copy of the same version is the same code, and the running one stands in for it. Another version is not. */
  requireSameVersion(directory: string): void {
    const { packages } = this;
    const found = packages.find(CORE, directory);
    const version = found && packages.manifestOf(found).version;
    if (!found || version === this.#version) return;
    const folder = packages.installFolderOf(CORE, directory) as string;
    // npm installs the core that a plugin asks for beside it, and then that plugin is the cause.
    if (packages.code.track(join(folder, 'package.json'))) {
      const { dependencies, devDependencies } = packages.manifestOf(folder);
      for (const name of Object.keys({ ...dependencies, ...devDependencies })) this.requireFitting(name, folder);
    }
    throw this.#twoCores(found, `Move the build to the installed version: ${switchCommand(String(version), folder)}`);
  }

  /** Catches a second copy that was bundled into a plugin, or loaded past the hook. */
  requireOneLoaded(): void {
    const second = loadedCopies()[1];
    if (second) throw this.#twoCores(second, `A plugin must list ${CORE} as a peer dependency, and not bundle it.`);
  }

  get #version(): string {
    return this.packages.manifestOf(this.packages.findBundled(CORE) as string).version as string;
  }

  readonly #findMismatch = memoize((top: string): { directory: string; range: string } | undefined => {
    const plugins = new Set([top]);
    for (const directory of plugins) {
      const { dependencies, peerDependencies } = this.packages.manifestOf(directory);
      const range = peerDependencies?.[CORE] ?? dependencies?.[CORE];
      if (range === undefined) continue;
      if (!fits(this.#version, range)) return { directory, range };
      for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
        const dependency = this.packages.find(name, directory);
        if (dependency) plugins.add(dependency);
      }
    }
    return undefined;
  });

  #twoCores(other: string, hint: string): BuildError {
    const detail = `The command runs version ${this.#version} from '${this.packages.findBundled(CORE)}'. The other is at '${other}'.`;
    return new BuildError({ code: 'two-cores', message: `The build would use two copies of ${CORE}.`, detail, hint });
  }
}

/** What is not a range, such as `workspace:^` or a path, says nothing about versions. */
function fits(version: string, range: string): boolean {
  const validRange: typeof import('semver').validRange = require('semver/ranges/valid');
  const satisfies: typeof import('semver').satisfies = require('semver/functions/satisfies');
  return validRange(range) === null || satisfies(version, range, ANY_RELEASE);
}
