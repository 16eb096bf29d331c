import { dirname } from 'node:path';
import { BuildError, type FileEntry } from '@treadle/core';
import { MISSING, stateOfEntry } from '../../fingerprint/file-state.ts';
import { Ledger } from '../../outputs/ledger.ts';
import { removeStaleOutputs } from '../../outputs/remove-stale.ts';
import { listOutputs } from '../../outputs/snapshot.ts';
import type { OutOfDate, Produced, Snapshotted, Step } from '../work.ts';

/** Clears the task's old outputs, lets `produce` write the new ones, and works out which files those are. */
export function snapshotOutputs(produce: Step<OutOfDate, Produced>): Step<OutOfDate, Snapshotted> {
  return async (work) => {
    const { task, host, outputs: roots, incrementalBase } = work;
    const { fileSystem } = host.request;
    const ledger = new Ledger(task, host);
    const record = await ledger.read();
    const owned = incrementalBase ? new Set(record.created.keys()) : await removeStaleOutputs(work, ledger, record);
    const kept = new Set(incrementalBase?.outputs.map(([path]) => host.paths.resolve(path)));

    const before = await listOutputs(work, roots);
    const others = [...before.keys()].filter((path) => !owned.has(path));
    const isShared = others.some(
      (path) => before.get(path)?.status.kind !== 'directory' && !ledger.isInBuildDirectory(path),
    );
    await ledger.write({
      isShared,
      created: new Map([...owned].map((path) => [path, record.created.get(path)])),
      unfinished: { roots, others },
    });

    async function takeSnapshot(): Promise<Pick<Snapshotted, 'outputs' | 'foreignPath'>> {
      const after = await listOutputs(work, roots);
      const rootPaths = new Set(roots.map(({ path }) => path));
      const created = new Map(
        [...owned].filter((path) => !after.has(path)).map((path) => [path, undefined as string | undefined]),
      );
      for (const path of created.keys()) if (!(await fileSystem.lstat(path))) created.delete(path);
      const outputs: [string, string][] = [];
      let foreignPath: string | undefined;

      for (const [path, entry] of after) {
        const isNew = !before.has(path) || owned.has(path);
        const isWritten = isNew || kept.has(path) || wasRewritten(before.get(path), entry);
        const isRootFolder = rootPaths.has(path) && entry.status.kind === 'directory';
        if (!isWritten && !isRootFolder) foreignPath ??= host.paths.of(path);
        if (!isWritten && !rootPaths.has(path)) continue;
        const state = await stateOfEntry(entry, host.hasher);
        outputs.push([host.paths.of(path), state]);
        // Outside the build folder, a file that the task only overwrote is still the user's.
        if (isNew || (isWritten && ledger.isInBuildDirectory(path))) created.set(path, state);
      }
      for (const path of rootPaths) if (!after.has(path)) outputs.push([host.paths.of(path), MISSING]);
      await ledger.write({ created, isShared });
      return { outputs, foreignPath };
    }

    let result: Produced;
    try {
      await prepareFolders(work);
      result = await produce(work);
    } catch (error) {
      // An abandoned action may still be writing, so its ledger stays open.
      if (!work.run.guard.wasAbandoned(task)) await takeSnapshot().catch(() => {});
      throw error;
    }
    const snapshot = await takeSnapshot();
    await checkKinds(work);
    return { ...result, ...snapshot };
  };
}

function wasRewritten(before: FileEntry | undefined, after: FileEntry): boolean {
  return after.status.kind === 'directory'
    ? before?.status.kind !== 'directory'
    : before?.status.stamp !== after.status.stamp;
}

async function prepareFolders(work: OutOfDate): Promise<void> {
  await checkKinds(work);
  for (const { kind, path } of work.outputs) {
    await work.host.request.fileSystem.makeDirectory(kind === 'file' ? dirname(path) : path);
  }
}

/** Changes inside a folder that was declared as a file would go unnoticed. */
async function checkKinds({ task, host, outputs }: OutOfDate): Promise<void> {
  for (const { kind, path } of outputs) {
    const status = await host.request.fileSystem[kind === 'file' ? 'lstat' : 'stat'](path);
    if (!status || (status.kind === 'directory') === (kind === 'directory')) continue;
    const [declared, found] = kind === 'file' ? ['file', 'folder'] : ['folder', 'file'];
    throw new BuildError({
      code: 'wrong-output-kind',
      message: `Task '${task.path}' declares the output ${declared} '${host.paths.of(path)}', but that is a ${found}.`,
      hint: `Remove it, or declare it as a ${found}.`,
    });
  }
}
