import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LogLevel } from '@treadle/core';
import type { SettingReads } from '@treadle/core/host';
import { discoverFiles } from '../../fingerprint/discovered.ts';
import { hashSettings } from '../../fingerprint/implementation.ts';
import { currentScope, withScope } from '../../host/task-scope.ts';
import { FileAudit } from '../../strict/file-audit.ts';
import { ActionWorkers } from '../../workers/action-workers.ts';
import { inputChangesOf } from '../input-changes.ts';
import type { OutOfDate, Produced } from '../work.ts';

/** Runs the task's actions in order, and notes what they read and warned of. */
export async function runActions(work: OutOfDate): Promise<Produced> {
  const { task, state, host, run } = work;
  const [filesRead, startedAt] = [new Set<string>(), Date.now()];
  const changes = inputChangesOf(work, filesRead);
  const audit = host.request.options.strict ? await FileAudit.of(work) : undefined;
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
    await withScope({ reads, write, audit: audit?.record }, () =>
      run.guard.watch(task, () => ActionWorkers.around(() => action.run(changes))),
    ).finally(() => host.files.expire());
  }
  // An action may have swallowed the error of a process that Ctrl-C stopped halfway. The signal itself is
  // heard only when the event loop has gone round once.
  await nextTurn();
  await nextTurn();
  host.context.signal.throwIfAborted();
  await audit?.throwIfViolated();

  const { files, edited } = await discoverFiles(work, filesRead, startedAt);
  return {
    outcome: 'executed',
    discovered: { ...hashSettings(reads), ...files },
    audited: audit !== undefined,
    warnings,
    actionsMs: Date.now() - startedAt,
    tainted: edited && `'${edited}' changed while the task ran.`,
  };
}
