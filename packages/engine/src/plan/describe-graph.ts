import type { GraphNode } from '../model/events.ts';
import type { Plan } from './plan-build.ts';

/** The plan's edges as plain data. */
export function describeGraph({ nodes }: Plan): GraphNode[] {
  return nodes.map(({ task, dependencies, waitsFor, finalizers }) => ({
    task: task.path,
    dependsOn: [...dependencies].map((other) => other.task.path),
    runsAfter: [...waitsFor.keys()].filter((other) => !dependencies.has(other)).map((other) => other.task.path),
    finalizedBy: [...finalizers].map((other) => other.task.path),
  }));
}
