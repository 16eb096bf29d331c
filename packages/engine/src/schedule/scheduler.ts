import type { TaskNode } from '../plan/task-node.ts';
import { isBarrier, ranksOf } from './priorities.ts';
import { ServiceLeases } from './service-leases.ts';

export interface ScheduleOptions {
  readonly maxWorkers: number;
  readonly signal: AbortSignal;
  /** Whether a failure has ended the build. Finalizers of started tasks still run. */
  shouldStop(): boolean;
  /** Resolves to whether the task succeeded. */
  run(node: TaskNode): Promise<boolean>;
  /** Called for each node when it is over, whether it ran or not. */
  onSettled(node: TaskNode): void;
}

/** Runs the plan. Of the tasks that are ready, the first in rank goes first. */
export async function schedule(nodes: readonly TaskNode[], options: ScheduleOptions): Promise<void> {
  const blockers = nodes.map((node) => node.waitsFor.size);
  const waiters = nodes.map((): TaskNode[] => []);
  for (const node of nodes) for (const other of node.waitsFor.keys()) waiters[other.index]?.push(node);

  const ranks = ranksOf(nodes, options.maxWorkers);
  const rank = ({ index }: TaskNode): number => ranks[index] as number;
  const ready = nodes.filter((node) => node.waitsFor.size === 0).sort((a, b) => rank(a) - rank(b));
  const succeeded = new Map<TaskNode, boolean>();
  const finalizing = new Set<TaskNode>();
  const running = new Set<Promise<void>>();
  const barriers = nodes.filter(isBarrier);
  const leases = new ServiceLeases(nodes);

  function settle(node: TaskNode, success: boolean): void {
    succeeded.set(node, success);
    if (barriers.includes(node)) barriers.splice(barriers.indexOf(node), 1);
    for (const waiter of waiters[node.index] ?? []) {
      blockers[waiter.index] = (blockers[waiter.index] as number) - 1;
      if (blockers[waiter.index] !== 0) continue;
      const place = ready.findIndex((other) => rank(other) > rank(waiter));
      ready.splice(place < 0 ? ready.length : place, 0, waiter);
    }
    options.onSettled(node);
  }

  function start(node: TaskNode): void {
    const needed = new Set(node.finalizers);
    for (const finalizer of needed) {
      finalizing.add(finalizer);
      for (const dependency of finalizer.dependencies) needed.add(dependency);
    }
    leases.take(node);
    const work: Promise<void> = options.run(node).then((success) => {
      running.delete(work);
      leases.release(node);
      settle(node, success);
    });
    running.add(work);
  }

  function takeNext(): TaskNode | undefined {
    const barrier = barriers[0]?.index ?? Infinity;
    // One that only a finalizer needs stays parked while something is running that may yet ask for it.
    const mayStart = (node: TaskNode): boolean => (node.isRequired || finalizing.has(node)) && leases.areFreeFor(node);
    const place = ready.findIndex((node) => node.index >= barrier || mayStart(node));
    const isFree = place >= 0 && (ready[place] as TaskNode).index < barrier;
    if (isFree) return ready.splice(place, 1)[0];
    return running.size === 0 ? ready.shift() : undefined;
  }

  while (ready.length > 0 || running.size > 0) {
    const node = running.size < options.maxWorkers ? takeNext() : undefined;
    if (!node) {
      await Promise.race(running);
      continue;
    }
    const isWanted = finalizing.has(node) || (node.isRequired && !options.shouldStop());
    const canRun = !options.signal.aborted && [...node.dependencies].every((other) => succeeded.get(other));
    if (isWanted && canRun) start(node);
    else settle(node, false);
  }
}
