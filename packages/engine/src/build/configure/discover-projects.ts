import { basename, isAbsolute, join } from 'node:path';
import { BuildError, didYouMean, type FileSystem, type SettingsDefinition } from '@treadle/core';
import type { GlobCompiler, ProjectIdentity } from '@treadle/core/host';
import { compareProjectPaths } from '../../model/configured-build.ts';

const NEVER_A_PROJECT = /^(\..*|node_modules|buildSrc|build)$/;
export const PROJECT_MARKERS = ['build.treadle.ts', 'package.json'];

/** The root project, then those that the settings include and the folders between them, in Gradle's order. */
export async function discoverProjects(
  root: string,
  definition: SettingsDefinition | undefined,
  include: readonly string[],
  fileSystem: FileSystem,
  compileGlobs: GlobCompiler,
): Promise<ProjectIdentity[]> {
  const isFolder = async (segments: string[]): Promise<boolean> =>
    (await fileSystem.stat(join(root, ...segments)))?.kind === 'directory';

  async function foldersIn(parent: string[]): Promise<string[][]> {
    const folders: string[][] = [];
    for (const name of await fileSystem.list(join(root, ...parent))) {
      if (!NEVER_A_PROJECT.test(name) && (await isFolder([...parent, name]))) folders.push([...parent, name]);
    }
    return folders;
  }

  async function expand(parent: string[], [pattern, ...rest]: string[]): Promise<string[][]> {
    if (pattern === undefined) return [parent];
    if (pattern !== '**' && (await isFolder([...parent, pattern]))) return expand([...parent, pattern], rest);
    const found = pattern === '**' ? await expandDeep(parent, rest) : [];
    const matches = compileGlobs([pattern]);
    for (const folder of await foldersIn(parent)) {
      if (pattern !== '**') {
        if (matches(folder.at(-1) as string)) found.push(...(await expand(folder, rest)));
      } else if ((await fileSystem.lstat(join(root, ...folder)))?.kind === 'directory') {
        found.push(...(await expand(folder, [pattern, ...rest])));
      }
    }
    return found;
  }

  /** `**` would otherwise make a project of every source folder. */
  async function expandDeep(parent: string[], rest: string[]): Promise<string[][]> {
    if (rest.length > 0) return expand(parent, rest);
    for (const marker of PROJECT_MARKERS) if (await fileSystem.stat(join(root, ...parent, marker))) return [parent];
    return [];
  }

  const projects = new Map([[':', { name: definition?.settings.name ?? basename(root), path: ':', directory: root }]]);
  for (const entry of include) {
    const reject = (reason: string, hint?: string): BuildError =>
      new BuildError({
        code: 'bad-settings',
        message: `The settings include '${entry}', ${reason}.`,
        location: definition?.origin,
        hint,
      });
    const segments = entry.split(/[/\\:]/).filter((segment) => segment !== '' && segment !== '.');
    if (isAbsolute(entry) || segments.includes('..')) {
      throw reject('which is not inside the build', 'Give a folder relative to settings.treadle.ts.');
    }
    const found = await expand([], segments);
    if (found.length === 0 && !/[*?[{]/.test(entry)) {
      const parent = segments.slice(0, -1);
      const siblings = (await isFolder(parent)) ? await foldersIn(parent) : [];
      const names = siblings.map((folder) => folder.join('/'));
      throw reject('but there is no such folder', didYouMean(entry, names) ?? 'Create it, or remove it from the list.');
    }
    for (const folder of found) {
      folder.forEach((name, depth) => {
        const steps = folder.slice(0, depth + 1);
        const path = `:${steps.join(':')}`;
        projects.set(path, { name, path, directory: join(root, ...steps) });
      });
    }
  }
  return [...projects.values()].sort((a, b) => compareProjectPaths(a.path, b.path));
}
