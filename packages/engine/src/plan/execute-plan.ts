import { availableParallelism } from 'node:os';
import type { Task } from '@treadle/core';
import { stateOf } from '@treadle/core/host';
import { LocalCache } from '../cache/local-cache.ts';
import { openRemoteCache } from '../cache/remote/open-remote-cache.ts';
import { Claims } from '../execute/conflicts/claims.ts';
import { runTask } from '../execute/steps/run-task.ts';
import type { BuildRun } from '../execute/work.ts';
import type { BuildOutcome } from '../host/build-outcome.ts';
import type { EngineHost } from '../host/engine-host.ts';
import type { ProcessGuard } from '../host/process-guard.ts';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import { History } from '../state/history.ts';
import { OutputLocks } from '../state/output-locks.ts';
import type { Plan } from './plan-build.ts';
import { schedule } from './schedule/scheduler.ts';

/** Runs the planned tasks, holding the build's lock for as long as one of them may still write. */
export async function executePlan(
  plan: Plan,
  build: ConfiguredBuild,
  host: EngineHost,
  guard: ProcessGuard,
  buildOutcome: BuildOutcome,
): Promise<void> {
  const { options, fileSystem } = host.request;
  const { signal } = host.context;
  const warn = (text: string): void => host.emit({ type: 'output', level: 'warn', text: `${text}\n` });
  const cache =
    options.buildCache === false ? undefined : new LocalCache(host.request, build.settings.buildCache?.local, warn);
  const run: BuildRun = {
    history: new History(fileSystem, host.files, host.stateDirectory),
    claims: new Claims(plan.nodes, host.paths, options.excludedTasks?.length ? undefined : build),
    outputLocks: new OutputLocks(),
    guard,
    cache,
    remoteCache: cache && (await openRemoteCache(build.settings, cache, host)),
    outcomes: new Map(),
    lastTurnAt: 0,
  };

  const writers = new Set(plan.nodes.filter(({ task }) => writesFiles(task)));
  const cleanups: Promise<void>[] = [];
  const retract = async (task: Task): Promise<void> => {
    run.remoteCache?.retract(task.path);
    await run.history.invalidate(task.path, 'Its last run failed after its action had returned.');
    await run.cache?.retract(task.path);
  };
  guard.onLateError = (task, error) => {
    buildOutcome.fail(error, task);
    if (task) cleanups.push(retract(task).catch(() => {}));
  };

  try {
    if (writers.size > 0) await host.lock.acquire(signal, warn);
    // Scripts have run, and so may another build have.
    host.files.expire();
    await schedule(plan.nodes, {
      maxWorkers: options.maxWorkers ?? availableParallelism(),
      signal,
      shouldStop: () => buildOutcome.hasFailed && !options.continueAfterFailure,
      run: (node, waitWithoutWorker) =>
        runTask(node, waitWithoutWorker, plan.rerun.has(node.task), host, run, buildOutcome),
      // A program that `run` started may go on for hours, and must not keep other builds waiting.
      onSettled: (node) => {
        if (writers.delete(node) && writers.size === 0) cleanups.push(host.lock.release());
      },
    });
    await guard.awaitPendingWork();
    await Promise.all(cleanups);
    // The task may have been recorded between its late error and now.
    for (const task of guard.failedLate) await retract(task);
  } finally {
    await Promise.all([host.lock.release(), run.remoteCache?.close()]);
  }
  // Only now, since the uploads read from it.
  await run.cache?.trim();
}

function writesFiles(task: Task): boolean {
  const { outputs, destroyed } = stateOf(task);
  return outputs.declared.length > 0 || destroyed.length > 0;
}
