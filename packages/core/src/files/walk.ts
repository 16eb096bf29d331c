import { basename, sep } from 'node:path';
import { BuildError } from '../problems/problem.ts';
import type { FileStatus, FileSystem } from './file-system.ts';
import { isWithin } from './paths.ts';

/** A file, folder or link that was found under a member of a file collection. */
export interface FileEntry {
  readonly path: string;
  /** The path below the folder that was walked, with `/` as its separator. For a single file it is the name. */
  readonly relativePath: string;
  /** Of what a link points to. The kind is `link` only for a link that was not followed. */
  readonly status: FileStatus;
  /** Set if the entry is a symbolic link. */
  readonly link?: {
    readonly target: string;
    /** Why the link cannot be followed: its target is missing, or is a folder that contains the link. */
    readonly broken?: 'dangling' | 'loop';
  };
}

/** How to walk. */
export interface WalkOptions {
  /** Whether links count as what they point to. A member that is a link to a folder always does. Default: `true`. */
  readonly followLinks?: boolean;
}

export interface PathFilter {
  /** Filters with the same key accept the same paths. */
  readonly key: string;
  accepts(relativePath: string): boolean;
  /** Whether nothing under this folder can be accepted. */
  prunes(relativePath: string): boolean;
}

/** Treadle's own records are never an input or an output. */
export const STATE_FOLDER = '.treadle';

const MOST_ENTRIES = 500_000;

/** Lists what is under `root`, each folder before its content. A missing root has no entries. */
export async function walk(
  fileSystem: FileSystem,
  root: string,
  filters: readonly Omit<PathFilter, 'key'>[],
  { followLinks = true }: WalkOptions = {},
): Promise<FileEntry[]> {
  const accepts = (relativePath: string): boolean => filters.every((filter) => filter.accepts(relativePath));
  const status = await fileSystem.stat(root);
  if (status?.kind !== 'directory') {
    const own = accepts(basename(root)) ? await fileSystem.lstat(root) : undefined;
    if (!own) return [];
    const entry = { path: root, relativePath: basename(root), status: own };
    return [own.kind === 'link' ? await describeLink(fileSystem, entry, followLinks, []) : entry];
  }

  const entries: FileEntry[] = [];
  /** `trail` holds the folders being walked: a link into one of them is a loop. */
  async function visit(directory: string, prefix: string, trail: readonly string[]): Promise<void> {
    for (const name of await fileSystem.list(directory)) {
      if (name === STATE_FOLDER) continue;
      const path = childOf(directory, name);
      const relativePath = prefix + name;
      const own = await fileSystem.lstat(path);
      if (!own && name.includes('\uFFFD') && accepts(relativePath)) throw unreadableName(path);
      if (!own) continue;
      if (entries.length >= MOST_ENTRIES) throw tooMany(root);
      let entry: FileEntry = { path, relativePath, status: own };
      if (own.kind === 'link') entry = await describeLink(fileSystem, entry, followLinks, trail);

      if (entry.status.kind !== 'directory') {
        if (accepts(relativePath)) entries.push(entry);
      } else if (!filters.some((filter) => filter.prunes(relativePath))) {
        const countWithFolder = entries.push(entry);
        await visit(path, `${relativePath}/`, [...trail, path]);
        if (entries.length === countWithFolder && !accepts(relativePath)) entries.pop();
      }
    }
  }
  await visit(root, '', [root]);
  return entries;
}

async function describeLink(
  fileSystem: FileSystem,
  entry: FileEntry,
  follow: boolean,
  trail: readonly string[],
): Promise<FileEntry> {
  const target = await fileSystem.readLink(entry.path);
  if (!follow) return { ...entry, link: { target } };
  const status = await fileSystem.stat(entry.path);
  if (!status) return { ...entry, link: { target, broken: 'dangling' } };
  if (status.kind === 'directory') {
    const inside = await fileSystem.realPath(entry.path);
    const folders = await Promise.all(trail.map((folder) => fileSystem.realPath(folder)));
    if (folders.some((folder) => isWithin(inside, folder))) return { ...entry, link: { target, broken: 'loop' } };
  }
  return { ...entry, status, link: { target } };
}

function unreadableName(path: string): BuildError {
  return new BuildError({
    code: 'bad-file-name',
    message: `The name of '${path}' is not valid UTF-8, so the file cannot be opened.`,
    hint: 'Rename or exclude it.',
  });
}

function tooMany(root: string): BuildError {
  return new BuildError({
    code: 'too-many-files',
    message: `'${root}' holds more than ${MOST_ENTRIES.toLocaleString('en')} files and folders, which is the limit for one tree.`,
    hint: 'Narrow it with include or exclude, or share it out among several tasks.',
  });
}

function childOf(directory: string, name: string): string {
  return directory.endsWith(sep) ? directory + name : directory + sep + name;
}
