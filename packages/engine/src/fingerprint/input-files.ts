import { basename } from 'node:path';
import type { FileEntry, FileNormalizer, FileStatus } from '@treadle/core';
import { type FileInput, type FileRoot, read } from '@treadle/core/host';
import type { EngineHost } from '../host/engine-host.ts';
import type { FileHasher } from './file-hasher.ts';
import { FOLDER, MISSING, stateOfEntry } from './file-state.ts';
import type { FileFingerprint, FilesFingerprint } from './fingerprint.ts';
import { hashData } from './hash.ts';

export interface ListedRoot {
  readonly root: FileRoot;
  readonly status: FileStatus | undefined;
  readonly entries: readonly FileEntry[];
}

/** What is on disk now for one input. An input without a value has no roots. */
export async function listInput(input: FileInput, { request }: EngineHost): Promise<ListedRoot[]> {
  if (read(input.source) === undefined) return [];
  const listed: ListedRoot[] = [];
  for (const root of await input.files.roots()) {
    listed.push({ root, status: await request.fileSystem.stat(root.path), entries: await input.files.walk(root) });
  }
  return listed;
}

export async function fingerprintFiles(
  input: FileInput,
  listing: readonly ListedRoot[],
  { paths, hasher }: EngineHost,
): Promise<FilesFingerprint> {
  const { sensitivity } = input;
  const normalizer = await input.normalizer?.();
  const entries: FileFingerprint[] = [];
  const counted: string[] = [];
  const add = (path: string, relativePath: string, state: string, isRoot: boolean): void => {
    const portable = paths.of(path);
    const keys = {
      'root-relative': portable,
      absolute: path,
      relative: relativePath,
      'name-only': basename(relativePath),
      none: '',
      classpath: isRoot ? '' : relativePath,
    };
    entries.push([portable, relativePath, state]);
    counted.push(keys[sensitivity], state);
  };

  const placeCounts = sensitivity === 'root-relative' || sensitivity === 'absolute';
  const foldersCount = sensitivity !== 'name-only' && sensitivity !== 'none' && !normalizer;
  for (const { root, status, entries: found } of listing) {
    if (placeCounts && root.filters.length === 0 && (!status || status.kind === 'directory')) {
      add(root.path, '', status ? FOLDER : MISSING, true);
    } else if (placeCounts) {
      // The same files under another root have other relative paths.
      counted.push(paths.of(root.path));
    }
    const normalized = normalizer && status?.kind === 'directory' && (await normalizeAll(found, normalizer, hasher));
    for (const entry of found) {
      if (entry.status.kind === 'directory' && !foldersCount) continue;
      const isNormalized = normalized && entry.status.kind === 'file';
      const state = isNormalized ? normalized.get(entry.relativePath) : await stateOfEntry(entry, hasher);
      if (state !== undefined) add(entry.path, entry.relativePath, state, entry.path === root.path);
    }
  }
  return { hash: hashData(counted), entries };
}

async function normalizeAll(
  entries: readonly FileEntry[],
  normalizer: FileNormalizer,
  hasher: FileHasher,
): Promise<ReadonlyMap<string, string>> {
  const results = new Map<string, string>();
  for (const entry of entries) {
    const result = entry.status.kind === 'file' ? await hasher.normalize(entry, normalizer) : undefined;
    if (result !== undefined) results.set(entry.relativePath, result);
  }
  return normalizer.relate?.(results) ?? results;
}
