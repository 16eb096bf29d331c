import type { Task } from '@treadle/core';
import type { ConfiguredBuild } from '../configure/configure-build.ts';
import type { EngineHost } from '../host/engine-host.ts';
import { orderTasks } from './order-tasks.ts';
import { rejectCycles } from './reject-cycles.ts';
import { selectTasks } from './select-tasks.ts';
import { readTaskArguments } from './task-arguments.ts';
import { buildTaskGraph } from './task-graph.ts';
import type { TaskNode } from './task-node.ts';

export interface Plan {
  /** In the order in which one worker runs them. */
  readonly nodes: readonly TaskNode[];
  readonly rerun: ReadonlySet<Task>;
}

/** Creates the tasks that the command line needs, and no others. */
export async function planBuild(build: ConfiguredBuild, host: EngineHost): Promise<Plan> {
  const { request } = host;
  const excluded = new Set((request.options.excludedTasks ?? []).flatMap((name) => selectTasks(build, name)));
  const isExcluded = ({ project, name }: Task): boolean =>
    excluded.has(build.projects.get(project.path)?.tasks.find(name) as never);

  let requested = readTaskArguments(build, request);
  const { affectedSince } = request.options;
  if (affectedSince !== undefined) {
    const { limitToAffected } = await import('../affected/limit-to-affected.ts');
    requested = await limitToAffected(requested, affectedSince, build, host);
  }
  const { tasks, rerun } = requested;
  const graph = buildTaskGraph(build, tasks, isExcluded);
  rejectCycles(graph.values());
  const entries = tasks.flatMap((task) => graph.get(task) ?? []);
  return { nodes: orderTasks(entries, [...graph.values()]), rerun };
}
