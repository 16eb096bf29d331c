import { dirname } from 'node:path';
import { BuildError } from '@treadle/core';
import type { Produced, Snapshotted } from '../../model/task-outputs.ts';
import { Ledger } from '../../state/ledger.ts';
import { removeStaleOutputs } from '../outputs/remove-stale.ts';
import { listOutputs } from '../outputs/snapshot.ts';
import { takeSnapshot } from '../outputs/take-snapshot.ts';
import type { OutOfDate, Step } from '../work.ts';

/** Clears the task's old outputs, lets `produce` write the new ones, and works out which files those are. */
export function snapshotOutputs(produce: Step<OutOfDate, Produced>): Step<OutOfDate, Snapshotted> {
  return async (work) => {
    const { task, host, outputs: roots, incrementalBase } = work;
    const ledger = new Ledger(task, host);
    const record = await ledger.read();
    // To remove and make such a folder again would change its project's folder, which the configuration has read.
    const kept = roots.filter(({ adoptsOverwritten }) => adoptsOverwritten).map(({ path }) => path);
    const owned = incrementalBase
      ? new Set(record.created.keys())
      : await removeStaleOutputs(work, ledger, record, kept);

    const before = await listOutputs(work, roots);
    const others = [...before.keys()].filter((path) => !owned.has(path));
    const isShared = others.some(
      (path) => before.get(path)?.status.kind !== 'directory' && !ledger.isInBuildDirectory(path),
    );
    // Then the ledger already lists all that a crash could leave.
    const isListed =
      !record.unfinished &&
      record.created.size === roots.length &&
      roots.every(({ kind, path }) => kind === 'file' && record.created.has(path) && ledger.isInBuildDirectory(path));
    const created = new Map([...owned].map((path) => [path, record.created.get(path)]));
    if (!isListed) await ledger.write({ isShared, created, unfinished: { roots, others } });

    const baseline = { before, owned, isShared };

    let result: Produced;
    try {
      await prepareFolders(work);
      result = await produce(work);
    } catch (error) {
      // An abandoned action may still be writing, so its ledger stays open.
      if (!work.run.guard.wasAbandoned(task)) await takeSnapshot(work, ledger, baseline).catch(() => {});
      throw error;
    }
    const written = await takeSnapshot(work, ledger, baseline, result.hashes);
    await checkKinds(work);
    return { ...result, ...written };
  };
}

async function prepareFolders(work: OutOfDate): Promise<void> {
  await checkKinds(work);
  for (const { kind, path } of work.outputs) {
    await work.host.fileSystem.makeDirectory(kind === 'file' ? dirname(path) : path);
  }
}

/** Changes inside a folder that was declared as a file would go unnoticed. */
async function checkKinds({ task, host, outputs }: OutOfDate): Promise<void> {
  for (const { kind, path } of outputs) {
    const status = await host.fileSystem[kind === 'file' ? 'lstat' : 'stat'](path);
    if (!status || (status.kind === 'directory') === (kind === 'directory')) continue;
    const [declared, found] = kind === 'file' ? ['file', 'folder'] : ['folder', 'file'];
    throw new BuildError({
      code: 'wrong-output-kind',
      message: `Task '${task.path}' declares the output ${declared} '${host.paths.of(path)}', but that is a ${found}.`,
      hint: `Remove it, or declare it as a ${found}.`,
    });
  }
}
