import type { Origin, Task } from '@treadle/core';

/** Why one task has to wait for another. */
export interface Constraint {
  readonly description: string;
  readonly origin: Origin;
}

/** A task in the plan. */
export class TaskNode {
  /** The place in the plan. Every node comes after all that it waits for. */
  index = -1;
  /** False for a finalizer, and what only it needs: they run only if a finalized task does. */
  isRequired = false;
  /** Those that must succeed first. */
  readonly dependencies = new Set<TaskNode>();
  /** All that must be over first: dependencies, `mustRunAfter` targets, and the tasks that this one finalizes. */
  readonly waitsFor = new Map<TaskNode, Constraint>();
  readonly shouldRunAfter = new Set<TaskNode>();
  readonly finalizers = new Set<TaskNode>();

  constructor(readonly task: Task) {}
}

/** Searches breadth first, without recursion: a chain may be thousands of tasks long. */
export function reaches(
  start: TaskNode,
  isTarget: (node: TaskNode) => boolean,
  next: (node: TaskNode) => Iterable<TaskNode>,
): boolean {
  const seen = new Set([start]);
  for (const node of seen) {
    if (isTarget(node)) return true;
    for (const neighbour of next(node)) seen.add(neighbour);
  }
  return false;
}

export function comesAfter(later: TaskNode, earlier: TaskNode): boolean {
  return (
    later.waitsFor.has(earlier) ||
    reaches(
      later,
      (node) => node === earlier,
      (node) => (node.index > earlier.index ? node.waitsFor.keys() : []),
    )
  );
}

/** Waits without a worker, and then for one. It throws `StoppedWhileWaiting` if the build has stopped in the meantime. */
export type WaitWithoutWorker = <T>(waiting: Promise<T>) => Promise<T>;

export class StoppedWhileWaiting extends Error {}
