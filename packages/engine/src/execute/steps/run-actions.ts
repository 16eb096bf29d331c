import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LogLevel } from '@treadle/core';
import type { SettingReads } from '@treadle/core/host';
import { ActionWorkers } from '../../host/scope/action-workers.ts';
import { currentScope, withScope } from '../../host/scope/task-scope.ts';
import type { Produced } from '../../model/task-outputs.ts';
import { inputChangesOf } from '../input-changes.ts';
import { discoverFiles } from '../inputs/discovered.ts';
import { hashSettings } from '../inputs/implementation.ts';
import { StrictCheck } from '../strict-check.ts';
import type { OutOfDate } from '../work.ts';

/** Runs the task's actions in order, and notes what they read and warned of. */
export async function runActions(work: OutOfDate): Promise<Produced> {
  const { task, state, host, run } = work;
  const [filesRead, startedAt] = [new Set<string>(), Date.now()];
  const changes = inputChangesOf(work, filesRead);
  const strict = host.request.options.strict ? await StrictCheck.of(work) : undefined;
  const reads: SettingReads = new Map();
  const warnings: string[] = [];
  const outer = currentScope();
  const write = (level: LogLevel, text: string): void => {
    if (level === 'warn') warnings.push(text);
    outer?.write(level, text);
  };

  host.emit({ type: 'task-acting', task: task.path, mayNeverEnd: task.restartsOnChange });
  for (const action of state.actions) {
    host.context.signal.throwIfAborted();
    await withScope({ reads, write, record: strict?.record }, () =>
      run.guard.watch(task, () => ActionWorkers.around(() => action.run(changes))),
    ).finally(() => host.files.expire());
  }
  // An action may have swallowed the error of a process that Ctrl-C stopped halfway. The signal itself is
  // heard only when the event loop has gone round once.
  await nextTurn();
  await nextTurn();
  host.context.signal.throwIfAborted();
  await strict?.throwIfViolated();

  const listed = (await Promise.all(state.inputs.fileInputs.map(work.list))).flat();
  const { files, edited } = await discoverFiles(filesRead, startedAt, listed, work);
  return {
    outcome: 'executed',
    discovered: { ...hashSettings(reads), ...files },
    audited: strict !== undefined,
    warnings,
    actionsMs: Date.now() - startedAt,
    tainted: edited && `'${edited}' changed while the task ran.`,
  };
}
