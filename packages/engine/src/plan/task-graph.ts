import { BuildError, type Task } from '@treadle/core';
import { edgesOf, stateOf, type TaskEdge } from '@treadle/core/host';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import { findTask } from '../model/configured-build.ts';
import { TaskNode } from '../model/task-node.ts';

const MOST_TASKS = 100_000;

/** Creates the requested tasks and all that they need, and links them. */
export function buildTaskGraph(
  build: ConfiguredBuild,
  requested: readonly Task[],
  isExcluded: (task: Task) => boolean,
): Map<Task, TaskNode> {
  const nodes = new Map<Task, TaskNode>();
  const include = (task: Task): void => {
    if (!nodes.has(task) && !isExcluded(task)) nodes.set(task, new TaskNode(task));
    if (nodes.size <= MOST_TASKS) return;
    throw new BuildError({
      code: 'too-many-tasks',
      message: `The build needs more than ${MOST_TASKS.toLocaleString('en')} tasks, which is the limit. The last was '${task.path}'.`,
      location: stateOf(task).registeredAt,
      hint: 'Look for tasks that register further tasks without end, or ask for fewer at once.',
    });
  };
  requested.forEach(include);

  const edges = new Map<TaskNode, TaskEdge[]>();
  for (const node of nodes.values()) {
    const own = edgesOf(node.task, (name, origin) => findTask(build, node.task, name, origin));
    edges.set(node, own);
    for (const { relation, target } of own) if (relation === 'dependsOn' || relation === 'finalizedBy') include(target);
  }
  for (const [node, own] of edges) {
    for (const edge of own) {
      const target = nodes.get(edge.target);
      if (target) link(node, target, edge);
    }
  }

  const required = new Set(requested.flatMap((task) => nodes.get(task) ?? []));
  for (const node of required) {
    node.isRequired = true;
    for (const dependency of node.dependencies) required.add(dependency);
  }
  return nodes;
}

function link(node: TaskNode, target: TaskNode, { relation, origin, input }: TaskEdge): void {
  const wait = (waiter: TaskNode, awaited: TaskNode, verb: string, suffix = ''): void => {
    if (waiter.waitsFor.has(awaited)) return;
    waiter.waitsFor.set(awaited, {
      description: `'${waiter.task.path}' ${verb} '${awaited.task.path}'${suffix}.`,
      origin,
    });
  };
  switch (relation) {
    case 'dependsOn':
      node.dependencies.add(target);
      wait(node, target, 'depends on', input === undefined ? '' : ` through its input '${input}'`);
      break;
    case 'mustRunAfter':
      wait(node, target, 'must run after');
      break;
    case 'shouldRunAfter':
      node.shouldRunAfter.add(target);
      break;
    case 'finalizedBy':
      node.finalizers.add(target);
      wait(target, node, 'finalizes');
      break;
  }
}
