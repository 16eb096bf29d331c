import { compareProjectPaths, compareText } from '../model/configured-build.ts';
import { reaches, type TaskNode } from '../model/task-node.ts';

/** Puts an acyclic graph in Gradle's order: depth first from each entry, with each node's neighbours sorted. */
export function orderTasks(entries: readonly TaskNode[], all: readonly TaskNode[]): TaskNode[] {
  const preferences = acyclicPreferences(all);
  const before = (node: TaskNode): TaskNode[] => [
    ...(preferences.get(node) ?? []),
    ...sorted([...node.waitsFor.keys()].filter((other) => !node.dependencies.has(other))),
    ...sorted(node.dependencies),
  ];

  const order: TaskNode[] = [];
  const stack: { node: TaskNode; rest: TaskNode[] }[] = [];
  const onStack = new Set<TaskNode>();
  let dueFinalizers: TaskNode[] = [];
  const isPlaced = (node: TaskNode): boolean => node.index >= 0;
  const enter = (node: TaskNode): void => {
    onStack.add(node);
    stack.push({ node, rest: before(node).reverse() });
  };

  for (const entry of entries) {
    if (!isPlaced(entry)) enter(entry);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.pop();
      if (next) {
        if (!isPlaced(next)) enter(next);
        continue;
      }
      stack.pop();
      onStack.delete(top.node);
      top.node.index = order.push(top.node) - 1;

      // A finalizer follows its task at once, unless it has to wait for a task that is still being walked.
      dueFinalizers = [...dueFinalizers, ...sorted(top.node.finalizers)].filter((node) => !isPlaced(node));
      const free = dueFinalizers.find(
        (finalizer) =>
          !reaches(
            finalizer,
            (node) => onStack.has(node),
            (node) => (isPlaced(node) ? [] : before(node)),
          ),
      );
      if (free) enter(free);
    }
  }
  return order;
}

/** The `shouldRunAfter` edges, without those that would close a cycle. */
function acyclicPreferences(nodes: readonly TaskNode[]): Map<TaskNode, TaskNode[]> {
  const kept = new Map<TaskNode, TaskNode[]>();
  const next = (node: TaskNode): TaskNode[] => [...node.waitsFor.keys(), ...(kept.get(node) ?? [])];
  for (const node of nodes) {
    for (const target of sorted(node.shouldRunAfter)) {
      if (!reaches(target, (other) => other === node, next)) kept.set(node, [...(kept.get(node) ?? []), target]);
    }
  }
  return kept;
}

function sorted(nodes: Iterable<TaskNode>): TaskNode[] {
  return [...nodes].sort(
    ({ task: a }, { task: b }) => compareProjectPaths(a.project.path, b.project.path) || compareText(a.path, b.path),
  );
}
