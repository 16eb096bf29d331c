import { isWithin } from '@treadle/core';
import type { WaitWithoutWorker } from '../model/task-node.ts';

/** Tasks that share an output folder take turns, or nobody could tell which of them wrote a file. */
export class OutputLocks {
  readonly #held = new Map<readonly string[], Promise<void>>();

  async hold<T>(paths: readonly string[], waitWithoutWorker: WaitWithoutWorker, work: () => Promise<T>): Promise<T> {
    const overlaps = (others: readonly string[]): boolean =>
      others.some((other) => paths.some((path) => isWithin(other, path) || isWithin(path, other)));
    const earlier = [...this.#held].filter(([others]) => overlaps(others)).map(([, released]) => released);
    let release = (): void => {};
    this.#held.set(paths, new Promise((resolve) => (release = resolve)));
    try {
      // The holder may itself be waiting for a worker.
      if (earlier.length > 0) await waitWithoutWorker(Promise.all(earlier));
      return await work();
    } finally {
      this.#held.delete(paths);
      release();
    }
  }
}
