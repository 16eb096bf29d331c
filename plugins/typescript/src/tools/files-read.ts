import { basename, dirname, join, sep } from 'node:path';
import { type InputChanges, isWithin, type Problem } from '@treadle/core';
import { MANIFEST } from '../npm/manifest.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { foldersUp, pathFrom } from '../support/paths.ts';
import { nearestTsConfigs } from '../tsconfig/nearest-tsconfigs.ts';

const MODULES = `${sep}node_modules${sep}`;
const CODE = /(\.d)?\.[cm]?[jt]sx?$/;
const PREFERRED_EXTENSIONS = ['.ts', '.tsx', '.d.ts'];

/**
 * Makes inputs of the files that a tool has loaded, wherever imports and `paths` led it, and of those that decide
 * how they are loaded. An installed package stands in by its manifest.
 */
export function noteFilesRead(
  changes: InputChanges,
  owner: LocalPackage,
  files: readonly string[],
  { findsTsConfigs = false } = {},
): void {
  const { top } = owner;
  const [read, folders] = [new Set<string>(), new Set<string>()];
  for (const file of files) {
    const installed = installedFolderOf(file, top);
    read.add(installed ? join(installed, MANIFEST) : file);
    if (installed || isOutput(owner.set.ownerOf(file), file)) continue;
    for (const preferred of preferredFilesOf(file)) read.add(preferred);
    folders.add(dirname(file));
  }
  for (const folder of folders) {
    const last = owner.set.ownerOf(folder)?.directory ?? top;
    for (const above of foldersUp(folder, last)) read.add(join(above, MANIFEST));
  }
  changes.alsoRead([...read, ...(findsTsConfigs ? nearestTsConfigs(owner, folders) : [])]);
}

/** Describes the first file that is an output of a package which the task did not wait for. */
export function unorderedRead(
  owner: LocalPackage,
  awaited: readonly LocalPackage[],
  files: readonly string[],
): Problem | undefined {
  for (const file of files) {
    const other = owner.set.ownerOf(file);
    if (!other || other === owner || awaited.includes(other)) continue;
    if (!other.outputs().some((output) => isWithin(output, file))) continue;
    const name = other.manifest.name ?? other.project.path;
    const isCircle = owner.set.graph().usedBy(owner).includes(other);
    return {
      code: 'undeclared-package',
      message: `The package uses '${pathFrom(owner.workspace.root, file)}', but '${name}' is not built before it.`,
      location: { file: owner.manifestFile },
      hint: isCircle
        ? 'The two depend on each other. Keep the files that import it out of the tsconfig and the bundle.'
        : `Add '${name}' to its dependencies or devDependencies.`,
    };
  }
  return undefined;
}

/** A declaration beside its source is not displaced by that source: an edit to a body must not count. */
function isOutput(owner: LocalPackage | undefined, file: string): boolean {
  if (!owner) return false;
  const isBesideSource = owner.tsconfigs().inPlace.length > 0 && /\.d\.[cm]?ts$/.test(file);
  return isBesideSource || owner.outputs().some((output) => isWithin(output, file));
}

function installedFolderOf(file: string, top: string): string | undefined {
  const start = file.lastIndexOf(MODULES);
  if (start < (isWithin(top, file) ? top.length : 0)) return undefined;
  const steps = file.slice(start + MODULES.length).split(sep);
  // Such as node_modules/.prisma, which is generated, and has no version to go by.
  if (steps[0]?.startsWith('.')) return undefined;
  return join(file.slice(0, start + MODULES.length), ...steps.slice(0, steps[0]?.startsWith('@') ? 2 : 1));
}

/** The files that an import would find first, if they were there. */
function preferredFilesOf(file: string): string[] {
  if (!CODE.test(file)) return [];
  const stem = file.replace(CODE, '');
  const stems = basename(stem) === 'index' ? [stem, dirname(stem)] : [stem];
  return stems.flatMap((one) => PREFERRED_EXTENSIONS.map((extension) => one + extension));
}
