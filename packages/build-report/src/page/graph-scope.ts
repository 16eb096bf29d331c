import { awaitedBy, type Task } from './model.ts';

/** More than this many can be neither read nor laid out in a moment. */
export const MOST_DRAWN = 80;
const MOST_EDGES = 200;

/** A task with all that it waits for and all that wait for it, the nearest first. */
export function relativesOf(task: Task): Task[] {
  const distances = new Map([[task, 0]]);
  for (const next of [awaitedBy, ({ followers }: Task): Task[] => followers]) {
    const reached = new Map([[task, 0]]);
    for (const [one, distance] of reached) {
      distances.set(one, distance);
      for (const other of next(one)) if (!reached.has(other)) reached.set(other, distance + 1);
    }
  }
  return [...distances].sort((a, b) => a[1] - b[1]).map(([one]) => one);
}

/** As many of the first tasks as can be drawn. */
export function drawable(tasks: readonly Task[]): Task[] {
  let drawn = tasks.slice(0, MOST_DRAWN);
  while (edgesAmong(drawn).length > MOST_EDGES) drawn = drawn.slice(0, Math.floor(drawn.length * 0.9));
  return drawn;
}

/** The edges among these tasks, without those that others imply, unless they are on the critical path. */
export function edgesAmong(tasks: readonly Task[]): [Task, Task][] {
  const earlier = new Map<Task, Set<Task>>();
  const edges: [Task, Task][] = [];
  for (const task of tasks.toSorted((a, b) => a.index - b.index)) {
    const direct = awaitedBy(task).filter((other) => earlier.has(other));
    const implied = new Set(direct.flatMap((other) => [...(earlier.get(other) ?? [])]));
    for (const other of direct) if (!implied.has(other) || other.nextCritical === task.index) edges.push([other, task]);
    earlier.set(task, new Set([...implied, ...direct]));
  }
  return edges;
}
