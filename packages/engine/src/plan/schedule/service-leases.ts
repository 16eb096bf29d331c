import { stateOf } from '@treadle/core/host';
import type { TaskNode } from '../../model/task-node.ts';

/** Counts the running tasks that use each service with a limit. A task takes all its leases at once, or none. */
export class ServiceLeases {
  readonly #free = new Map<string, number>();

  constructor(nodes: readonly TaskNode[]) {
    for (const { task } of nodes) {
      for (const { id, maxParallelUsages = Infinity } of stateOf(task).services) {
        // Definitions with one id are one service, so the strictest of them holds.
        this.#free.set(id, Math.min(maxParallelUsages, this.#free.get(id) ?? Infinity));
      }
    }
  }

  areFreeFor({ task }: TaskNode): boolean {
    return this.#free.size === 0 || stateOf(task).services.every(({ id }) => this.#free.get(id) !== 0);
  }

  take(node: TaskNode): void {
    this.#change(node, -1);
  }

  release(node: TaskNode): void {
    this.#change(node, 1);
  }

  #change({ task }: TaskNode, by: number): void {
    if (this.#free.size === 0) return;
    const ids = new Set(stateOf(task).services.map(({ id }) => id));
    for (const id of ids) this.#free.set(id, (this.#free.get(id) as number) + by);
  }
}
