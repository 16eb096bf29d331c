import { withScope } from './task-scope.ts';

interface Started {
  readonly controller: AbortController;
  /** `AbortSignal.any` holds its sources weakly, and a timeout that nobody holds never fires. */
  readonly signals: readonly AbortSignal[];
  /** What the action was given, which is its to handle. */
  readonly result: Promise<unknown>;
  readonly ended: Promise<unknown>;
}

/** The workers of one action. None outlives it, or it would write to outputs that have been recorded. */
export class ActionWorkers {
  readonly #running = new Set<Started>();
  isOver = false;

  /** Runs an action, and then waits for its workers. If it fails, they are stopped. */
  static async around(action: () => unknown): Promise<void> {
    const workers = new ActionWorkers();
    try {
      await withScope({ workers }, action);
    } catch (error) {
      workers.isOver = true;
      for (const { controller, result } of workers.#running) {
        result.catch(() => {});
        controller.abort(error);
      }
      throw error;
    } finally {
      for (const { ended } of workers.#running) await ended;
      workers.isOver = true;
    }
  }

  /** Starts `work` with a signal that follows the given ones, and the action's failure. */
  start(signals: readonly AbortSignal[], work: (signal: AbortSignal) => Promise<unknown>): Promise<unknown> {
    const controller = new AbortController();
    const running = work(AbortSignal.any([controller.signal, ...signals]));
    const result = running.finally(() => this.#running.delete(started));
    const started: Started = { controller, signals, result, ended: running.catch(() => {}) };
    this.#running.add(started);
    return result;
  }
}
