import type { FileEntry } from '@treadle/core';
import type { OutOfDate, Snapshotted } from '../execute/work.ts';
import { knownStateOf, MISSING, stateOfEntry, stateOfFile } from '../fingerprint/file-state.ts';
import type { Ledger } from './ledger.ts';
import { listOutputs } from './snapshot.ts';

/** The outputs as they were when the task was about to write them. */
export interface Baseline {
  readonly before: ReadonlyMap<string, FileEntry>;
  /** The paths that the task created in earlier runs, and that are still there. */
  readonly owned: ReadonlySet<string>;
  readonly isShared: boolean;
}

/** Works out which files the task has written, and enters those that it created in its ledger. */
export async function takeSnapshot(
  work: OutOfDate,
  ledger: Ledger,
  { before, owned, isShared }: Baseline,
  hashes?: ReadonlyMap<string, string>,
): Promise<Pick<Snapshotted, 'outputs' | 'foreignPath'>> {
  const { host, outputs: roots, incrementalBase } = work;
  const kept = new Set(incrementalBase?.outputs.map(([path]) => host.paths.resolve(path)));
  const after = await listOutputs(work, roots);
  const rootPaths = new Set(roots.map(({ path }) => path));
  const created = new Map<string, string | undefined>();
  for (const path of owned) {
    if (!after.has(path) && (await host.request.fileSystem.lstat(path))) created.set(path, undefined);
  }

  const outputs: [string, string][] = [];
  let foreignPath: string | undefined;
  for (const [path, entry] of after) {
    const isNew = !before.has(path) || owned.has(path);
    const isWritten = isNew || kept.has(path) || wasRewritten(before.get(path), entry);
    const isRootFolder = rootPaths.has(path) && entry.status.kind === 'directory';
    if (!isWritten && !isRootFolder) foreignPath ??= host.paths.of(path);
    if (!isWritten && !rootPaths.has(path)) continue;
    const hash = entry.status.kind === 'file' ? hashes?.get(path) : undefined;
    const state = hash
      ? stateOfFile(entry, hash)
      : (knownStateOf(entry, host.hasher) ?? (await stateOfEntry(entry, host.hasher)));
    outputs.push([host.paths.of(path), state]);
    // Outside the build folder, a file that the task only overwrote is still the user's.
    if (isNew || (isWritten && ledger.isInBuildDirectory(path))) created.set(path, state);
  }
  for (const path of rootPaths) if (!after.has(path)) outputs.push([host.paths.of(path), MISSING]);
  await ledger.write({ created, isShared });
  return { outputs, foreignPath };
}

function wasRewritten(before: FileEntry | undefined, after: FileEntry): boolean {
  return after.status.kind === 'directory'
    ? before?.status.kind !== 'directory'
    : before?.status.stamp !== after.status.stamp;
}
