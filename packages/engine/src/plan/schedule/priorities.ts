import { stateOf } from '@treadle/core/host';
import type { TaskNode } from '../../model/task-node.ts';

/** A task that deletes files runs alone and in its place, so it never races one that reads or writes them. */
export function isBarrier({ task }: TaskNode): boolean {
  return stateOf(task).destroyed.length > 0;
}

/**
 * For each node, its place in the queue. With several workers, the task with the longest chain of work behind it goes
 * first, so that the build does not end on one busy worker. No task moves past a barrier.
 */
export function ranksOf(nodes: readonly TaskNode[], workers: number): number[] {
  const ranks = nodes.map(({ index }) => index);
  if (workers === 1) return ranks;

  const chains = nodes.map(() => 0);
  for (const node of nodes.toReversed()) {
    const own = (chains[node.index] as number) + Math.min(stateOf(node.task).actions.length, 1);
    chains[node.index] = own;
    for (const earlier of [...node.waitsFor.keys(), ...node.shouldRunAfter]) {
      if (earlier.index < node.index) chains[earlier.index] = Math.max(chains[earlier.index] as number, own);
    }
  }
  const sections: number[] = [];
  let section = 0;
  for (const node of nodes) {
    if (isBarrier(node)) section += 2;
    sections.push(isBarrier(node) ? section - 1 : section);
  }
  const by = (values: readonly number[], a: number, b: number): number => (values[a] as number) - (values[b] as number);
  const queue = ranks.toSorted((a, b) => by(sections, a, b) || by(chains, b, a) || a - b);
  for (const [rank, index] of queue.entries()) ranks[index] = rank;
  return ranks;
}
