import type { Step, Work } from '../work.ts';

/** Skips a task that is disabled, or whose `onlyIf` says no. */
export function skipUnwanted(next: Step<Work>): Step<Work> {
  return async (work) => {
    const { task, state, reasons } = work;
    if (!task.enabled) {
      reasons.push('It is not enabled.');
      return { outcome: 'skipped' };
    }
    for (const { predicate, reason } of state.conditions) {
      if (await work.ask(predicate)) continue;
      reasons.push(`Its onlyIf condition is false${reason ? `: ${reason}` : ''}.`);
      return { outcome: 'skipped' };
    }
    state.start();
    return next(work);
  };
}
