import type { Snapshotted } from '../../model/task-outputs.ts';
import { StartOver } from '../input-changes.ts';
import type { OutOfDate, Step } from '../work.ts';

/** Runs the task again from nothing, if its incremental run asks for that. */
export function startOverIfAsked(next: Step<OutOfDate, Snapshotted>): Step<OutOfDate, Snapshotted> {
  return (work) =>
    next(work).catch((error) => {
      if (error instanceof StartOver) return next({ ...work, incrementalBase: undefined });
      throw error;
    });
}
