import { setImmediate as nextTurn } from 'node:timers/promises';
import { type FileInput, stateOf } from '@treadle/core/host';
import type { ListedRoot } from '../../files/listing.ts';
import type { BuildOutcome } from '../../host/build-outcome.ts';
import type { EngineHost } from '../../host/engine-host.ts';
import { withScope } from '../../host/scope/task-scope.ts';
import type { Outcome } from '../../model/events.ts';
import { StoppedWhileWaiting, type TaskNode, type WaitWithoutWorker } from '../../model/task-node.ts';
import { describeTask } from '../describe-task.ts';
import { listInput } from '../inputs/input-files.ts';
import type { BuildRun, Work } from '../work.ts';
import { executeTask } from './chain.ts';

const LONGEST_TURN_MS = 20;

/** Takes one task down the chain, and reports how it ended. It tells whether the task succeeded. */
export async function runTask(
  node: TaskNode,
  waitWithoutWorker: WaitWithoutWorker,
  isRerun: boolean,
  host: EngineHost,
  run: BuildRun,
  buildOutcome: BuildOutcome,
): Promise<boolean> {
  const { task } = node;
  let startedAt = performance.now();
  const listings = new Map<FileInput, Promise<ListedRoot[]>>();
  const flag = host.request.options.rerunTasks ? '--rerun-tasks' : isRerun ? '--rerun' : undefined;
  const { describesTasks } = host.request.options;
  const work: Work = {
    node,
    task,
    host,
    run,
    state: stateOf(task),
    forcedBy: flag && `${flag} was given.`,
    reasons: [],
    waitWithoutWorker: async (waiting) => {
      let readyAt = 0;
      if (describesTasks) host.emit({ type: 'task-waiting', task: task.path, isWaiting: true });
      // The wait for a worker is no part of the task's duration.
      return waitWithoutWorker(waiting.finally(() => (readyAt = performance.now()))).finally(() => {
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
  let wasStopped = false;
  try {
    const result = await withScope(
      { task, write: (level, text) => host.emit({ type: 'output', task: task.path, level, text }) },
      () => executeTask(work),
    );
    if (!run.guard.failedLate.has(task)) outcome = result.outcome;
  } catch (error) {
    wasStopped = error instanceof StoppedWhileWaiting;
    if (wasStopped) {
      outcome = 'skipped';
      work.reasons.push('The build stopped while it was waiting.');
    } else buildOutcome.fail(error, task);
  }
  host.request.watch?.finishTask(task);
  run.outcomes.set(node, outcome);
  work.state.outcome = outcome;
  if (work.state.actions.length > 0) buildOutcome.count(outcome);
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
  return outcome !== 'failed' && !wasStopped;
}
