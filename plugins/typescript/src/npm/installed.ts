import { basename, dirname, join } from 'node:path';
import { BuildError, type ExecOptions, type FileSystem } from '@treadle/core';
import { parseJson, type ReadText } from '../support/data-files.ts';
import { foldersUp } from '../support/paths.ts';
import { MANIFEST, type PackageManifest } from './manifest.ts';
import type { Workspace } from './workspace.ts';

/** A package in a `node_modules`. Its folder may be a link. */
export interface Installed {
  readonly directory: string;
  readonly manifest: PackageManifest;
}

export type Command = Required<Pick<ExecOptions, 'command' | 'args'>>;

/** Finds a package as Node would from `directory`. */
export function findInstalled(read: ReadText, name: string, from: string): Installed | undefined {
  for (const folder of foldersUp(from)) {
    const directory = join(folder, 'node_modules', name);
    const text = read(join(directory, MANIFEST));
    if (text !== undefined) return { directory, manifest: parseJson(text, join(directory, MANIFEST)) };
  }
  return undefined;
}

export function requireInstalled(
  { read, directory, workspace }: { read: ReadText; directory: string; workspace: Workspace },
  name: string,
): Installed {
  const installed = findInstalled(read, name, directory);
  if (installed) return installed;
  throw new BuildError({
    code: 'missing-package',
    message: `The package '${name}' is not installed.`,
    location: { file: join(directory, MANIFEST) },
    hint: `Run '${workspace.manager === 'npm' ? 'npm install' : `${workspace.manager} add`} -D ${name}' in that folder.`,
  });
}

export function nameAndVersion({ manifest }: Installed): string {
  return `${manifest.name}@${manifest.version}`;
}

/** Runs a package's command without the shim in `.bin`. */
export function nodeCommand({ directory, manifest: { bin = {} } }: Installed, name: string): Command {
  const commands = (typeof bin === 'string' ? { [name]: bin } : bin) as Record<string, string>;
  const script = commands[name] ?? Object.values(commands)[0];
  if (script) return { command: process.execPath, args: [join(directory, script)] };
  throw new BuildError({
    code: 'missing-package',
    message: `The installed package has no command '${name}'.`,
    location: { file: join(directory, MANIFEST) },
  });
}

/** The program that a package has for this platform in an optional dependency, which starts sooner than its wrapper. */
export async function nativeCommand(
  fileSystem: FileSystem,
  { directory, manifest }: Installed,
  programs: readonly string[],
): Promise<Command | undefined> {
  const platform = `${process.platform}-${process.arch}`;
  const name = Object.keys(manifest.optionalDependencies ?? {}).find((other) => other.endsWith(platform));
  if (!name) return undefined;
  const real = await fileSystem.realPath(directory);
  const beside = basename(dirname(real)).startsWith('@') ? dirname(dirname(real)) : dirname(real);
  for (const modules of [join(real, 'node_modules'), beside]) {
    for (const command of programs.map((program) => join(modules, name, program))) {
      if (await fileSystem.stat(command)) return { command, args: [] };
    }
  }
  return undefined;
}
