import type { DefaultFileCollection } from '../files/file-collection.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import type { Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import type { SettingReads } from '../providers/configuration-scope.ts';
import type { OptionSettings } from './class-declarations.ts';
import type { ServiceDefinition } from './definitions.ts';
import type { InputChanges } from './input-changes.ts';
import { DefaultTaskInputs } from './inputs.ts';
import { DefaultTaskOutputs } from './outputs.ts';
import type { Task, TaskIdentity, TaskPredicate, TaskReference } from './task.ts';

export type Relation = 'dependsOn' | 'mustRunAfter' | 'shouldRunAfter' | 'finalizedBy';

export interface DeclaredRelation {
  readonly relation: Relation;
  readonly targets: readonly TaskReference[];
  readonly origin: Origin;
}

export interface ActionEntry {
  run(changes: InputChanges): unknown;
  /** The `@TaskAction` method, or `undefined` for a function given to `doFirst` or `doLast`. */
  readonly method: string | undefined;
}

export interface CommandLineOption {
  readonly name: string;
  /** The member that it sets. */
  readonly property: string;
  readonly description: string;
  readonly type: NonNullable<OptionSettings['type']>;
  readonly values: readonly string[] | undefined;
  apply(value: string | number | boolean | string[]): void;
}

/** All that the engine needs to know about a task, kept off the task so that subclasses may use any member name. */
export class TaskState {
  readonly resolver: FileResolver;
  readonly registeredAt: Origin;
  readonly inputs: DefaultTaskInputs;
  readonly outputs: DefaultTaskOutputs;
  readonly relations: DeclaredRelation[] = [];
  readonly conditions: { readonly predicate: TaskPredicate; readonly reason: string | undefined }[] = [];
  readonly destroyed: DefaultFileCollection[] = [];
  readonly options: CommandLineOption[] = [];
  readonly services: ServiceDefinition<unknown>[] = [];
  /** The properties and collections that become final when the task starts. */
  readonly owned: { finalize(): void }[] = [];
  readonly configurationReads: SettingReads = new Map();
  actions: ActionEntry[] = [];
  /** Where the task's classes were defined. `undefined` stands for one that may close over a script's values. */
  classOrigins: (Origin | undefined)[] = [];
  isCacheableType = false;
  outcome: Task['outcome'];
  #hasStarted = false;

  constructor(
    readonly task: Task,
    readonly identity: TaskIdentity,
  ) {
    const { resolver, registeredAt } = identity;
    this.resolver = resolver;
    this.registeredAt = registeredAt;
    const assertMutable = (what: string): void => this.assertMutable(what);
    this.inputs = new DefaultTaskInputs(resolver, assertMutable);
    this.outputs = new DefaultTaskOutputs(task, resolver, assertMutable);
  }

  start(): void {
    this.#hasStarted = true;
    for (const value of this.owned) value.finalize();
  }

  assertMutable(what: string): void {
    if (!this.#hasStarted) return;
    throw new BuildError({
      code: 'task-started',
      message: `The ${what} of task '${this.task.path}' cannot change, because it has started.`,
      hint: 'Move this call out of the action, to where the task is configured.',
    });
  }
}

const states = new WeakMap<Task, TaskState>();

export function attachState(state: TaskState): void {
  states.set(state.task, state);
}

export function stateOf(task: Task): TaskState {
  return states.get(task) as TaskState;
}
