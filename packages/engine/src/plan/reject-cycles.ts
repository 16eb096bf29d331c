import { BuildError } from '@treadle/core';
import type { Constraint, TaskNode } from '../model/task-node.ts';

const MOST_STEPS_SHOWN = 20;

/** Fails, with the path and the place of each step, if tasks wait for each other. */
export function rejectCycles(nodes: Iterable<TaskNode>): void {
  const finished = new Set<TaskNode>();
  for (const start of nodes) {
    const stack = [{ node: start, rest: start.waitsFor.keys() }];
    const onStack = new Set([start]);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.next().value;
      if (!next) {
        finished.add(top.node);
        onStack.delete(top.node);
        stack.pop();
      } else if (onStack.has(next)) {
        const path = stack.map(({ node }) => node);
        throw cycleError([...path.slice(path.indexOf(next)), next]);
      } else if (!finished.has(next)) {
        onStack.add(next);
        stack.push({ node: next, rest: next.waitsFor.keys() });
      }
    }
  }
}

function cycleError(cycle: TaskNode[]): BuildError {
  const steps = cycle.slice(1).map((next, index) => cycle[index]?.waitsFor.get(next) as Constraint);
  const paths = cycle.map(({ task }) => task.path);
  const hidden = paths.length - MOST_STEPS_SHOWN - 1;
  if (hidden > 0) paths.splice(MOST_STEPS_SHOWN, hidden, `(${hidden} more)`);
  return new BuildError({
    code: 'task-cycle',
    message: `Tasks wait for each other in a cycle: ${paths.join(' -> ')}`,
    notes: steps
      .slice(0, MOST_STEPS_SHOWN)
      .map(({ description, origin }) => ({ message: description, location: origin })),
    hint: 'Remove one of these steps. If it is only a preferred order, use shouldRunAfter.',
  });
}
