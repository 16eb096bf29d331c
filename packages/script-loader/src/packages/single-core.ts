import { BuildError } from '@treadle/core';
import { loadedCopies } from '@treadle/core/host';
import { requireFittingPlugins, runningVersion } from './core-range.ts';
import { switchCommand } from './hint-commands.ts';
import { CORE, type PackageFinder } from './package-finder.ts';

/** A copy of the same version is the same code, and the running one stands in for it. Another version is not. */
export function requireSameCore(packages: PackageFinder, directory: string): void {
  const [running, found] = [packages.findBundled(CORE) as string, packages.find(CORE, directory)];
  if (!found || found === running) return;
  const { version } = packages.manifestOf(found);
  if (version === packages.manifestOf(running).version) return;
  const folder = packages.installFolderOf(CORE, directory) as string;
  requireFittingPlugins(packages, folder);
  throw twoCores(packages, found, `Move the build to the installed version: ${switchCommand(String(version), folder)}`);
}

/** Catches a second copy that was bundled into a plugin, or loaded past the hook. */
export function requireOneCoreLoaded(packages: PackageFinder): void {
  const second = loadedCopies()[1];
  if (second) throw twoCores(packages, second, `A plugin must list ${CORE} as a peer dependency, and not bundle it.`);
}

function twoCores(packages: PackageFinder, other: string, hint: string): BuildError {
  return new BuildError({
    code: 'two-cores',
    message: `The build would use two copies of ${CORE}.`,
    detail: `The command runs version ${runningVersion(packages)} from '${packages.findBundled(CORE)}'. The other is at '${other}'.`,
    hint,
  });
}
