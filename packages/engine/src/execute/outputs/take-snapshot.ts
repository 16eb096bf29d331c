import type { FileEntry } from '@treadle/core';
import { isSameStatus } from '@treadle/core/host';
import { knownStateOf, MISSING, stateOfEntry, stateOfFile } from '../../files/file-state.ts';
import type { Snapshotted } from '../../model/task-outputs.ts';
import type { Ledger } from '../../state/ledger.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import type { OutOfDate } from '../work.ts';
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
    if (!after.has(path) && (await host.fileSystem.lstat(path))) created.set(path, undefined);
  }

  const adopted = adoptedPaths(roots, before, after);
  const outputs: [string, string][] = [];
  let holdsForeignFile = false;
  let foreignPath: string | undefined;
  for (const [path, entry] of after) {
    const isNew = !before.has(path) || owned.has(path) || adopted.has(path);
    const isWritten = isNew || kept.has(path) || wasRewritten(before.get(path), entry);
    const isRootFolder = rootPaths.has(path) && entry.status.kind === 'directory';
    if (!isWritten && !isRootFolder) foreignPath ??= host.paths.of(path);
    if (!isWritten && entry.status.kind !== 'directory') holdsForeignFile = true;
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
  await ledger.write({ created, isShared: isShared && (adopted.size === 0 || holdsForeignFile) });
  return { outputs, foreignPath };
}

/** The files that the task overwrote where it adopts them, with their folders. */
function adoptedPaths(roots: OutOfDate['outputs'], before: Baseline['before'], after: Baseline['before']): Set<string> {
  const adopted = new Set<string>();
  const adopting = new Set(roots.filter(({ adoptsOverwritten }) => adoptsOverwritten).map(({ path }) => path));
  for (const [path, entry] of adopting.size > 0 ? after : []) {
    if (!wasRewritten(before.get(path), entry)) continue;
    const places = [...selfAndAncestors(path)];
    const depth = places.findIndex((place) => adopting.has(place));
    for (const place of places.slice(0, depth + 1)) if (before.has(place)) adopted.add(place);
  }
  return adopted;
}

function wasRewritten(before: FileEntry | undefined, after: FileEntry): boolean {
  return after.status.kind === 'directory'
    ? before?.status.kind !== 'directory'
    : !isSameStatus(before?.status, after.status);
}
