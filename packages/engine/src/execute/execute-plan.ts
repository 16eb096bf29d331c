import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Task } from '@treadle/core';
import { type FileInput, stateOf } from '@treadle/core/host';
import { LocalCache } from '../cache/local-cache.ts';
import { openRemoteCache } from '../cache/remote/open-remote-cache.ts';
import type { ConfiguredBuild } from '../configure/configure-build.ts';
import type { Outcome } from '../events.ts';
import type { ProcessGuard } from '../faults/process-guard.ts';
import { type ListedRoot, listInput } from '../fingerprint/input-files.ts';
import type { EngineHost } from '../host/engine-host.ts';
import { withScope } from '../host/task-scope.ts';
import { Claims } from '../outputs/claims.ts';
import { OutputLocks } from '../outputs/output-locks.ts';
import type { Plan } from '../plan/plan-build.ts';
import type { TaskNode } from '../plan/task-node.ts';
import { schedule } from '../schedule/scheduler.ts';
import { Dismissed, type StandBy } from '../schedule/waiting-room.ts';
import { History } from '../state/history.ts';
import type { Tally } from '../tally.ts';
import { executeTask } from './chain.ts';
import { describeTask } from './describe-task.ts';
import type { BuildRun, Work } from './work.ts';

const LONGEST_TURN_MS = 20;

/** Runs the planned tasks, holding the build's lock for as long as one of them may still write. */
export async function executePlan(
  plan: Plan,
  build: ConfiguredBuild,
  host: EngineHost,
  guard: ProcessGuard,
  tally: Tally,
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
    tally.fail(error, task);
    if (task) cleanups.push(retract(task).catch(() => {}));
  };

  try {
    if (writers.size > 0) await host.lock.acquire(signal, warn);
    // Scripts have run, and so may another build have.
    host.files.expire();
    await schedule(plan.nodes, {
      maxWorkers: options.maxWorkers ?? availableParallelism(),
      signal,
      shouldStop: () => tally.hasFailed && !options.continueAfterFailure,
      run: (node, standBy) => runNode(node, standBy, plan, host, run, tally),
      // A program that `run` started may go on for hours, and must not keep other builds waiting.
      onSettled: (node) => {
        if (writers.delete(node) && writers.size === 0) cleanups.push(host.lock.release());
      },
    });
    await guard.awaitStragglers();
    await Promise.all(cleanups);
    // The task may have been recorded between its late error and now.
    for (const task of guard.failedLate) await retract(task);
  } finally {
    await Promise.all([host.lock.release(), run.remoteCache?.close()]);
  }
  // Only now, since the uploads read from it.
  await run.cache?.trim();
}

async function runNode(
  node: TaskNode,
  standBy: StandBy,
  plan: Plan,
  host: EngineHost,
  run: BuildRun,
  tally: Tally,
): Promise<boolean> {
  const { task } = node;
  let startedAt = performance.now();
  const listings = new Map<FileInput, Promise<ListedRoot[]>>();
  const flag = host.request.options.rerunTasks ? '--rerun-tasks' : plan.rerun.has(task) ? '--rerun' : undefined;
  const { describesTasks } = host.request.options;
  const work: Work = {
    node,
    task,
    host,
    run,
    state: stateOf(task),
    forcedBy: flag && `${flag} was given.`,
    reasons: [],
    standBy: async (waiting) => {
      let readyAt = 0;
      if (describesTasks) host.emit({ type: 'task-waiting', task: task.path, isWaiting: true });
      // The wait for a worker is no part of the task's duration.
      return standBy(waiting.finally(() => (readyAt = performance.now()))).finally(() => {
        startedAt += performance.now() - readyAt;
        if (describesTasks) host.emit({ type: 'task-waiting', task: task.path, isWaiting: false });
      });
    },
    findings: {},
    ask: (predicate) => run.guard.watch(task, async () => predicate(task)).finally(() => host.files.expire()),
    list: (input) => {
      const listing = listings.get(input) ?? run.guard.watch(task, () => listInput(input, host));
      listings.set(input, listing);
      return listing;
    },
  };

  host.emit({ type: 'task-started', task: task.path });
  host.request.watch?.startTask(task);
  let outcome: Outcome = 'failed';
  let isDismissed = false;
  try {
    const result = await withScope(
      { task, write: (level, text) => host.emit({ type: 'output', task: task.path, level, text }) },
      () => executeTask(work),
    );
    if (!run.guard.failedLate.has(task)) outcome = result.outcome;
  } catch (error) {
    isDismissed = error instanceof Dismissed;
    if (isDismissed) {
      outcome = 'skipped';
      work.reasons.push('The build stopped while it was waiting.');
    } else tally.fail(error, task);
  }
  host.request.watch?.finishTask(task);
  run.outcomes.set(node, outcome);
  work.state.outcome = outcome;
  if (work.state.actions.length > 0) tally.count(outcome);
  const durationMs = performance.now() - startedAt;
  if (describesTasks) {
    const details = await describeTask(task, listings, work.findings, host.paths);
    host.emit({ type: 'task-details', task: task.path, ...details });
  }
  host.emit({ type: 'task-finished', task: task.path, outcome, reasons: work.reasons, durationMs });
  // Tasks that never wait for anything would otherwise keep signals and timers from being handled.
  if (performance.now() - run.lastTurnAt > LONGEST_TURN_MS) {
    await nextTurn();
    run.lastTurnAt = performance.now();
  }
  return outcome !== 'failed' && !isDismissed;
}

function writesFiles(task: Task): boolean {
  const { outputs, destroyed } = stateOf(task);
  return outputs.declared.length > 0 || destroyed.length > 0;
}
