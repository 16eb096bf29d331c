import { join } from 'node:path';
import { BuildError, isWithin } from '@treadle/core';
import { below, selfAndAncestors } from '@treadle/engine';
import { probe } from './loaded-code.ts';
import { addCommand, installCommand } from './mending-commands.ts';
import { readManifest } from './packages.ts';

/** The error for a package that a script in `directory` imports in vain. `guess` is a hint at a similar name. */
export async function missingPackage(
  name: string,
  directory: string,
  root: string,
  guess: string | undefined,
): Promise<BuildError> {
  const folders = [...selfAndAncestors(directory)].filter(
    (folder) => isWithin(root, folder) && probe(join(folder, 'package.json')),
  );
  const listedIn = folders.find((folder) => {
    const { dependencies, devDependencies } = readManifest(folder);
    return Object.hasOwn({ ...dependencies, ...devDependencies }, name);
  });
  const hint = listedIn
    ? `'${below(root, join(listedIn, 'package.json'))}' lists it, so run: ${await installCommand(listedIn)}`
    : `${guess ? `${guess}\nIf not, install` : 'Install'} it: ${addCommand(name, folders[0] ?? root)}`;
  return new BuildError({ code: 'unresolved-import', message: `The package '${name}' is not installed.`, hint });
}
