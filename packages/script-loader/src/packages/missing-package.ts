import { join } from 'node:path';
import { BuildError, isWithin } from '@treadle/core';
import { below, selfAndAncestors } from '@treadle/engine';
import { addCommand, installCommand } from './hint-commands.ts';
import type { PackageFinder } from './package-finder.ts';

/** The error for a package that a script in `directory` imports in vain. `guess` is a hint at a similar name. */
export async function missingPackage(
  packages: PackageFinder,
  name: string,
  directory: string,
  root: string,
  guess: string | undefined,
): Promise<BuildError> {
  const folders = [...selfAndAncestors(directory)].filter(
    (folder) => isWithin(root, folder) && packages.code.track(join(folder, 'package.json')),
  );
  const listedIn = folders.find((folder) => {
    const { dependencies, devDependencies } = packages.manifestOf(folder);
    return Object.hasOwn({ ...dependencies, ...devDependencies }, name);
  });
  const hint = listedIn
    ? `'${below(root, join(listedIn, 'package.json'))}' lists it, so run: ${await installCommand(listedIn)}`
    : `${guess ? `${guess}\nIf not, install` : 'Install'} it: ${addCommand(name, folders[0] ?? root)}`;
  return new BuildError({ code: 'unresolved-import', message: `The package '${name}' is not installed.`, hint });
}
