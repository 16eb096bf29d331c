import type { Task } from '@treadle/core';
import type { BuildCommand } from '../model/command.ts';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import type { TaskNode } from '../model/task-node.ts';
import { orderTasks } from './order-tasks.ts';
import { rejectCycles } from './reject-cycles.ts';
import { selectTasks } from './select-tasks.ts';
import { type RequestedTasks, readTaskArguments } from './task-arguments.ts';
import { buildTaskGraph } from './task-graph.ts';

export interface Plan {
  /** In the order in which one worker runs them. */
  readonly nodes: readonly TaskNode[];
  readonly rerun: ReadonlySet<Task>;
}

/** Creates the tasks that the command line needs, and no others. `limit` may leave out requested ones. */
export async function planBuild(
  build: ConfiguredBuild,
  command: BuildCommand,
  limit: (requested: RequestedTasks) => RequestedTasks | Promise<RequestedTasks>,
): Promise<Plan> {
  const excluded = new Set((command.options.excludedTasks ?? []).flatMap((name) => selectTasks(build, name)));
  const isExcluded = ({ project, name }: Task): boolean =>
    excluded.has(build.projects.get(project.path)?.tasks.find(name) as never);

  const { tasks, rerun } = await limit(readTaskArguments(build, command));
  const graph = buildTaskGraph(build, tasks, isExcluded);
  rejectCycles(graph.values());
  const entries = tasks.flatMap((task) => graph.get(task) ?? []);
  return { nodes: orderTasks(entries, [...graph.values()]), rerun };
}
