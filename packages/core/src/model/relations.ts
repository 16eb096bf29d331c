import { describeValue } from '../problems/describe-value.ts';
import type { Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import { isProduced, producersOf } from '../providers/producers.ts';
import { isProvider } from '../providers/provider.ts';
import type { Task } from './task.ts';
import { type Relation, stateOf } from './task-state.ts';

export interface TaskEdge {
  readonly relation: Relation;
  readonly target: Task;
  /** The call that made the edge. */
  readonly origin: Origin;
  /** The input that implies the edge, if it was not declared. */
  readonly input?: string;
}

/** All of a task's edges: those it declares, and the dependencies that its inputs imply. This realises their targets. */
export function edgesOf(task: Task, findByName: (name: string, origin: Origin) => Task): TaskEdge[] {
  const { relations, inputs, registeredAt } = stateOf(task);

  function tasksIn(reference: unknown, relation: Relation, origin: Origin): Task[] {
    if (typeof reference === 'string') return [findByName(reference, origin)];
    if (Array.isArray(reference)) return reference.flatMap((item) => tasksIn(item, relation, origin));
    if (!isProduced(reference)) {
      throw new BuildError({
        code: 'not-a-task',
        message: `${relation} of task '${task.path}' was given ${describeValue(reference)}.`,
        location: origin,
        hint: "Give it a task's name or path, a task, or files that a task produces.",
      });
    }
    const producers = producersOf(reference) as Task[];
    if (producers.length > 0 || !isProvider(reference)) return producers;
    return tasksIn(reference.orUndefined() ?? [], relation, origin);
  }

  const edges: TaskEdge[] = relations.flatMap(({ relation, targets, origin }) =>
    tasksIn(targets, relation, origin).map((target) => ({ relation, target, origin })),
  );
  for (const input of [...inputs.values.values(), ...inputs.fileInputs]) {
    const origin = input.origin ?? registeredAt;
    for (const target of producersOf('files' in input ? input.files : input.source) as Task[]) {
      // A task may name an input after one of its own outputs.
      if (target !== task) edges.push({ relation: 'dependsOn', target, origin, input: input.name });
    }
  }
  return edges;
}
