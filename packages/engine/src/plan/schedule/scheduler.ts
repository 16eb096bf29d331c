import type { TaskNode, WaitWithoutWorker } from '../../model/task-node.ts';
import { isBarrier, ranksOf } from './priorities.ts';
import { ServiceLeases } from './service-leases.ts';
import { WaitingTasks } from './waiting-tasks.ts';

/** This many more tasks than there are workers may have started, if they wait. It bounds the downloads too. */
const MOST_WAITING = 16;

export interface ScheduleOptions {
  readonly maxWorkers: number;
  readonly signal: AbortSignal;
  /** Whether a failure has ended the build. Finalizers of started tasks still run. */
  shouldStop(): boolean;
  /** Resolves to whether the task succeeded. */
  run(node: TaskNode, waitWithoutWorker: WaitWithoutWorker): Promise<boolean>;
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
  const waiting = new WaitingTasks(rank);
  const isWanted = (node: TaskNode): boolean =>
    !options.signal.aborted && (finalizing.has(node) || (node.isRequired && !options.shouldStop()));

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
    // A single worker keeps to the plan's order.
    const waitWithoutWorker: WaitWithoutWorker = (promise) =>
      options.maxWorkers === 1 ? promise : waiting.hold(node, promise);
    const work: Promise<void> = options.run(node, waitWithoutWorker).then((success) => {
      running.delete(work);
      leases.release(node);
      settle(node, success);
    });
    running.add(work);
  }

  function takeNext(rival: TaskNode | undefined): TaskNode | undefined {
    if (running.size >= options.maxWorkers + MOST_WAITING) return undefined;
    const barrier = barriers[0]?.index ?? Infinity;
    // One that only a finalizer needs stays parked while something is running that may yet ask for it.
    const mayStart = (node: TaskNode): boolean => (node.isRequired || finalizing.has(node)) && leases.areFreeFor(node);
    const place = ready.findIndex((node) => node.index >= barrier || mayStart(node));
    const isFree = place >= 0 && (ready[place] as TaskNode).index < barrier;
    if (isFree && rival && rank(rival) < rank(ready[place] as TaskNode)) return undefined;
    if (isFree) return ready.splice(place, 1)[0];
    return running.size === 0 ? ready.shift() : undefined;
  }

  while (ready.length > 0 || running.size > 0) {
    const hasWorker = running.size - waiting.size < options.maxWorkers;
    const returning = hasWorker ? waiting.next : undefined;
    const node = hasWorker ? takeNext(returning) : undefined;
    if (node && isWanted(node) && [...node.dependencies].every((other) => succeeded.get(other))) start(node);
    else if (node) settle(node, false);
    else if (returning) waiting.release(returning, isWanted(returning));
    else await Promise.race([...running, waiting.nextChange()]);
  }
}
