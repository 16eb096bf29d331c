import { dirname } from 'node:path';
import type { FileEntry, FileSystem, Task } from '@treadle/core';
import { isWithin } from '@treadle/core';
import { patternFilter, walk } from '@treadle/core/host';
import { capped, describeDifference } from '../fingerprint/compare.ts';
import { knownStateOf, MISSING, stateOfEntry } from '../fingerprint/file-state.ts';
import type { EngineHost } from '../host/engine-host.ts';

/** A declared output, with its place worked out. */
export interface OutputRoot {
  readonly name: string;
  readonly kind: 'file' | 'directory';
  readonly path: string;
  readonly adoptsOverwritten: boolean;
}

/** What a task wrote, as pairs of a portable path and its state. Files of others in its folders are not in it. */
export type OutputStates = readonly (readonly [path: string, state: string])[];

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

/** All that is at and under the outputs, by path, each folder before its content. */
export async function listOutputs(
  { task, host }: { readonly task: Task; readonly host: EngineHost },
  roots: readonly Pick<OutputRoot, 'kind' | 'path'>[],
): Promise<Map<string, FileEntry>> {
  const { fileSystem } = host.request;
  const found = new Map<string, FileEntry>();
  for (const { kind, path } of roots) {
    const root = await entryAt(fileSystem, path, kind === 'directory');
    if (!root) continue;
    found.set(path, root);
    if (kind === 'file' || root.status.kind !== 'directory') continue;
    // An output folder that holds the project holds its version control too, which is never the task's.
    const holdsProject = isWithin(path, task.project.layout.projectDirectory.path);
    const filters = holdsProject ? [patternFilter({}, host.compileGlobs)] : [];
    for (const entry of await walk(fileSystem, path, filters, { followLinks: false })) found.set(entry.path, entry);
  }
  return found;
}

/** Sentences about the recorded outputs that are no longer as the task left them. */
export async function describeOutputChanges(
  task: Task,
  recorded: OutputStates,
  roots: readonly OutputRoot[],
  { files, paths, hasher }: EngineHost,
): Promise<readonly string[]> {
  const folders = new Set(roots.filter(({ kind }) => kind === 'directory').map(({ path }) => path));
  return files.remember(`outputs\0${task.path}`, [recorded, ...folders], async (fileSystem) => {
    const reasons: string[] = [];
    const find = entryFinder(fileSystem);
    for (const [portable, state] of recorded) {
      const path = paths.resolve(portable);
      const entry = await find(path, folders.has(path));
      const now = entry ? (knownStateOf(entry, hasher) ?? (await stateOfEntry(entry, hasher))) : MISSING;
      if (now !== state) reasons.push(`Output ${describeDifference(portable, state, now)}`);
    }
    return capped(reasons, 'changes to its outputs');
  });
}
