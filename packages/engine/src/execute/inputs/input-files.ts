import { basename } from 'node:path';
import type { FileEntry, FileNormalizer, Task } from '@treadle/core';
import { type FileInput, type FileRoot, read } from '@treadle/core/host';
import type { FileHasher } from '../../files/file-hasher.ts';
import { FOLDER, knownStateOf, MISSING, stateOfEntry } from '../../files/file-state.ts';
import { type ListedRoot, listRoot } from '../../files/listing.ts';
import type { EngineHost } from '../../host/engine-host.ts';
import type { FileFingerprint, FilesFingerprint } from '../../model/fingerprint.ts';
import { hashData } from '../../system/hash.ts';

/** An input without a value has no roots. */
export function rootsOf(input: FileInput): Promise<FileRoot[]> | FileRoot[] {
  return read(input.source) === undefined ? [] : input.files.roots();
}

/** What is on disk now for one input. */
export async function listInput(input: FileInput, { files, request }: EngineHost): Promise<ListedRoot[]> {
  const listed: ListedRoot[] = [];
  for (const root of await rootsOf(input)) {
    if (request.watch) await request.watch.addInput(root);
    const listing = listRoot(root, files);
    listed.push(listing instanceof Promise ? await listing : listing);
  }
  return listed;
}

/** While its files are unchanged, a listing stays the same object, and so does its fingerprint. */
export async function fingerprintFiles(
  task: Task,
  input: FileInput,
  listing: readonly ListedRoot[],
  host: EngineHost,
): Promise<FilesFingerprint> {
  const normalizer = input.normalizer && (await input.normalizer());
  const given = [input.sensitivity, normalizer?.id, ...listing];
  return host.files.remember(`fingerprint\0${task.path}\0${input.name}`, given, () =>
    fingerprintAnew(input, normalizer, listing, host),
  );
}

async function fingerprintAnew(
  { sensitivity }: FileInput,
  normalizer: FileNormalizer | undefined,
  listing: readonly ListedRoot[],
  { paths, hasher }: EngineHost,
): Promise<FilesFingerprint> {
  const entries: FileFingerprint[] = [];
  const counted: string[] = [];
  const add = (path: string, relativePath: string, state: string, isRoot: boolean): void => {
    const portable = paths.of(path);
    const keys = {
      'root-relative': portable,
      absolute: path,
      relative: relativePath,
      'name-only': sensitivity === 'name-only' ? basename(relativePath) : '',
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
      const state = isNormalized
        ? normalized.get(entry.relativePath)
        : (knownStateOf(entry, hasher) ?? (await stateOfEntry(entry, hasher)));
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
