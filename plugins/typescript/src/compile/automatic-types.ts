import { dirname, join } from 'node:path';
import type { FileSystem } from '@treadle/core';
import { foldersUp } from '../support/paths.ts';
import type { TsConfig } from '../tsconfig/tsconfig.ts';

/** The names of the type packages that tsc takes without an import. From version 6 on it has to be asked to. */
export async function automaticTypes(fileSystem: FileSystem, config: TsConfig, major: number): Promise<string[]> {
  const { types, typeRoots } = config.options;
  if (types ? !types.includes('*') : major >= 6) return [];
  const names: string[] = [];
  for (const root of typeRoots ??
    foldersUp(dirname(config.file)).map((folder) => join(folder, 'node_modules', '@types'))) {
    if ((await fileSystem.stat(root))?.kind === 'directory') names.push(...(await fileSystem.list(root)));
  }
  return names;
}
