import { basename, dirname } from 'node:path';
import { type FileEntry, type FileStatus, type FileSystem, isWithin } from '@treadle/core';
import { type FileRoot, walk } from '@treadle/core/host';
import { below } from '../system/paths.ts';
import type { FileMemory } from './file-memory.ts';

export interface ListedRoot {
  readonly root: FileRoot;
  readonly status: FileStatus | undefined;
  readonly entries: readonly FileEntry[];
}

export function listRoot(root: FileRoot, files: FileMemory): ListedRoot | Promise<ListedRoot> {
  const key = `list\0${root.path}\0${root.filters.map((filter) => filter.key).join()}`;
  return files.remember(key, [], async (fileSystem) => ({
    root,
    status: await fileSystem.stat(root.path),
    entries: await walk(fileSystem, root.path, root.filters),
  }));
}

/** Whether walking `root` would find `file`. */
export function covers({ path, filters }: FileRoot, file: string): boolean {
  if (!isWithin(path, file)) return false;
  const relativePath = below(path, file) || basename(file);
  const steps = relativePath.split('/');
  const folders = steps.slice(0, -1).map((_, depth) => steps.slice(0, depth + 1).join('/'));
  return filters.every((filter) => filter.accepts(relativePath) && !folders.some(filter.prunes));
}

/** Describes one path without following a link, unless it is a declared folder: that may be linked to another disk. */
export async function entryAt(
  fileSystem: FileSystem,
  path: string,
  isFolderRoot = false,
): Promise<FileEntry | undefined> {
  const status = await (isFolderRoot ? fileSystem.stat(path) : fileSystem.lstat(path));
  const link = status?.kind === 'link' ? { target: await fileSystem.readLink(path) } : undefined;
  return status && { path, relativePath: '', status, link };
}

/** `entryAt` for a run of paths. After `clean` all are gone, and what was in a missing folder needs no look. */
export function entryFinder(
  fileSystem: FileSystem,
): (path: string, isFolderRoot?: boolean) => Promise<FileEntry | undefined> {
  const missing = new Set<string>();
  return async (path, isFolderRoot) => {
    const isInMissing = missing.size > 0 && missing.has(dirname(path));
    const entry = isInMissing ? undefined : await entryAt(fileSystem, path, isFolderRoot);
    if (!entry) missing.add(path);
    return entry;
  };
}
