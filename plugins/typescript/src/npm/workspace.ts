import { dirname, join, posix, resolve } from 'node:path';
import type { BuildContext, FileSystem } from '@treadle/core';
import { badFile, type Data, isData, isTextList, parseYaml, type ReadText } from '../support/data-files.ts';
import { libraries } from '../support/libraries.ts';
import { pathFrom } from '../support/paths.ts';
import { MANIFEST, type PackageManifest, readManifest } from './manifest.ts';

export type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

/** Packages that are installed together. A package on its own is a workspace without patterns. */
export interface Workspace {
  readonly root: string;
  readonly manifest: PackageManifest;
  readonly manager: PackageManager;
  /** Globs for the folders of its packages, where `!` excludes. */
  readonly patterns: readonly string[];
  /** The content of `pnpm-workspace.yaml`. */
  readonly pnpmSettings: Data;
}

/** The manifest in a named folder, or in each folder of one. */
const PLAIN_GLOB = /^([\w.-]+\/)*(\*\/)?package\.json$/;

export const PNPM_SETTINGS = 'pnpm-workspace.yaml';
export const LOCK_FILES: Readonly<Record<PackageManager, readonly string[]>> = {
  pnpm: ['pnpm-lock.yaml'],
  npm: ['npm-shrinkwrap.json', 'package-lock.json'],
  yarn: ['yarn.lock'],
  bun: ['bun.lock'],
};

/** The workspace whose root is this folder, if it has the files of one. */
export function readWorkspace(read: ReadText, root: string): Workspace | undefined {
  const pnpmFile = join(root, PNPM_SETTINGS);
  const [manifest, pnpmText] = [readManifest(read, root), read(pnpmFile)];
  if (!manifest && pnpmText === undefined) return undefined;

  const pnpmSettings = pnpmText === undefined ? undefined : (parseYaml(pnpmText, pnpmFile)[0] ?? {});
  const listed = isData(manifest?.workspaces) ? manifest.workspaces.packages : manifest?.workspaces;
  const patterns = (pnpmSettings ? pnpmSettings.packages : listed) ?? [];
  if (!isTextList(patterns)) {
    const [field, file] = pnpmSettings ? ['packages', pnpmFile] : ['workspaces', join(root, MANIFEST)];
    throw badFile(`'${field}' must be a list of folders or globs.`, { file });
  }
  let manager: PackageManager | undefined;
  return {
    root,
    manifest: manifest ?? {},
    patterns,
    pnpmSettings: pnpmSettings ?? {},
    // Not before it is needed: the lock file is large, and installing may change it.
    get manager() {
      manager ??= pnpmSettings ? 'pnpm' : managerOf(read, root, manifest);
      return manager;
    },
  };
}

export function hasMember({ root, patterns }: Workspace, directory: string): boolean {
  if (patterns.length === 0) return false;
  const { included, excluded } = manifestGlobs(patterns);
  return isMatchedBy(included, excluded)(`${pathFrom(root, directory)}/${MANIFEST}`);
}

/** The folders of its packages. */
export async function findMembers(
  context: BuildContext,
  { root, patterns }: Pick<Workspace, 'root' | 'patterns'>,
): Promise<string[]> {
  if (patterns.length === 0) return [];
  const { included, excluded } = manifestGlobs(patterns);
  const search = (): string[] =>
    libraries.glob().globSync(included, { cwd: root, ignore: excluded, expandDirectories: false }).sort();
  const files = included.every((glob) => PLAIN_GLOB.test(glob))
    ? (await expandPlainGlobs(context.fileSystem, root, included)).filter(isMatchedBy(included, excluded))
    : await context.observe('the list of packages', search);
  return [...new Set(files)].map((file) => dirname(join(root, file))).sort();
}

/** A general search lists every package's folder. That is slower, and makes `--affected` count each new file there. */
async function expandPlainGlobs(fileSystem: FileSystem, root: string, globs: readonly string[]): Promise<string[]> {
  const files: string[] = [];
  for (const glob of globs) {
    const [parent = '', rest] = glob.split('*');
    const folder = resolve(root, parent);
    if (rest !== undefined && (await fileSystem.stat(folder))?.kind !== 'directory') continue;
    const candidates =
      rest === undefined ? [glob] : (await fileSystem.list(folder)).map((name) => parent + name + rest);
    for (const file of candidates) if (await fileSystem.stat(join(root, file))) files.push(file);
  }
  return files;
}

function isMatchedBy(included: string[], excluded: string[]): (file: string) => boolean {
  const matches = libraries.picomatch()(included, { ignore: excluded });
  return (file) => matches(file);
}

function manifestGlobs(patterns: readonly string[]): { included: string[]; excluded: string[] } {
  const globOf = (pattern: string): string => posix.join(pattern.replaceAll('\\', '/').replace(/^!?\/*/, ''), MANIFEST);
  return {
    included: patterns.filter((pattern) => !pattern.startsWith('!')).map(globOf),
    excluded: ['**/node_modules/**', ...patterns.filter((pattern) => pattern.startsWith('!')).map(globOf)],
  };
}

function managerOf(read: ReadText, root: string, manifest: PackageManifest | undefined): PackageManager {
  const managers = Object.keys(LOCK_FILES) as PackageManager[];
  return (
    managers.find((name) => String(manifest?.packageManager).startsWith(`${name}@`)) ??
    managers.find((name) => LOCK_FILES[name].some((file) => read(join(root, file)) !== undefined)) ??
    'npm'
  );
}
