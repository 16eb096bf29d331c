import { type FileCollection, OUTPUT_FILES } from '../files/file-collection.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import { describeValue } from '../problems/describe-value.ts';
import { captureOrigin, type Origin } from '../problems/origin.ts';
import { BuildError, type Problem } from '../problems/problem.ts';
import { PRODUCERS } from '../providers/producers.ts';
import { ComputedProvider, type Provider } from '../providers/provider.ts';
import type { ServiceDefinition } from './definitions.ts';
import type { InputChanges } from './input-changes.ts';
import type { TaskInputs } from './inputs.ts';
import type { Logger } from './logger.ts';
import type { TaskOutputs } from './outputs.ts';
import type { Project } from './project.ts';
import { checkProblem, checkTestResult, type TaskReports, type TestResult } from './reports.ts';
import { type ActionEntry, attachState, type Relation, stateOf, TaskState } from './task-state.ts';

/** Any task. */
export type Task = DefaultTask;

/** A class of tasks. */
export type TaskType<T extends Task = Task> = new () => T;

/** Names tasks: by name in the same project, by path, directly, or as whatever produces a value or files. */
export type TaskReference = string | Task | Provider<unknown> | FileCollection | readonly TaskReference[];

/** A question that is asked when the task is about to run. */
export type TaskPredicate<T = Task> = (task: T) => boolean | Promise<boolean>;

/** A step of a task's work. It may be async. */
export type Action<T> = (task: T, changes: InputChanges) => unknown;

/** How far a task has come. */
export interface Progress {
  /** What it is doing, in a few words. */
  readonly message?: string;
  /** How many steps are done. */
  readonly done?: number;
  /** How many steps there are, if that is known. */
  readonly total?: number;
}

export interface TaskIdentity {
  readonly name: string;
  readonly path: string;
  readonly project: Project;
  readonly resolver: FileResolver;
  readonly registeredAt: Origin;
  readonly reports: TaskReports;
  createLogger(task: Task): Logger;
}

// Handed over beside the constructor, so that task classes need none and their fields can use `this.project`.
let pendingIdentity: TaskIdentity | undefined;

export function instantiate<T extends Task>(Type: TaskType<T>, identity: TaskIdentity): T {
  pendingIdentity = identity;
  try {
    return new Type();
  } finally {
    pendingIdentity = undefined;
  }
}

/** The base class of all tasks. Register it or a subclass with `project.tasks.register`. */
export class DefaultTask {
  readonly name: string;
  /** The name with the project's path, such as `:app:jar`. */
  readonly path: string;
  readonly project: Project;
  readonly logger: Logger;
  readonly inputs: TaskInputs;
  readonly outputs: TaskOutputs;
  /** The heading under which `treadle tasks` lists the task. */
  group: string | undefined;
  description: string | undefined;
  /** A task that is not enabled is SKIPPED. */
  enabled = true;
  /** Whether `--continuous` may stop the task to build again, as suits one that runs a server. */
  restartsOnChange = false;

  constructor() {
    const identity = pendingIdentity;
    pendingIdentity = undefined;
    if (!identity) {
      throw new BuildError({
        code: 'task-constructed',
        message: `A ${new.target.name} cannot be created with 'new'.`,
        hint: `Use project.tasks.register('name', ${new.target.name}).`,
      });
    }
    this.name = identity.name;
    this.path = identity.path;
    this.project = identity.project;
    this.logger = identity.createLogger(this);
    const state = new TaskState(this, identity);
    attachState(state);
    this.inputs = state.inputs;
    this.outputs = state.outputs;
    Object.defineProperties(this, {
      [PRODUCERS]: { value: () => [this] },
      [OUTPUT_FILES]: { value: state.outputs.files },
    });
  }

  /** How the task ended in this build. It is `undefined` until then, and for one that the build leaves out. */
  get outcome(): 'executed' | 'up-to-date' | 'from-cache' | 'no-source' | 'skipped' | 'failed' | undefined {
    return stateOf(this).outcome;
  }

  /** The task's work. `clear()` drops all of it, the `@TaskAction` included. */
  get actions(): { readonly length: number; clear(): void } {
    const state = stateOf(this);
    return { length: state.actions.length, clear: () => setActions(this, []) };
  }

  /** Runs these tasks first, and this one only if they succeed. */
  dependsOn(...tasks: TaskReference[]): this {
    return relate(this, 'dependsOn', tasks);
  }

  /** Waits for these tasks if they run in the same build, without asking for them. */
  mustRunAfter(...tasks: TaskReference[]): this {
    return relate(this, 'mustRunAfter', tasks);
  }

  /** Prefers to come after these tasks, but neither waits for them nor minds a cycle. */
  shouldRunAfter(...tasks: TaskReference[]): this {
    return relate(this, 'shouldRunAfter', tasks);
  }

  /** Runs these tasks after this one, even if it fails. */
  finalizedBy(...tasks: TaskReference[]): this {
    return relate(this, 'finalizedBy', tasks);
  }

  /** Makes the task SKIPPED unless the predicate is true when its turn comes. */
  onlyIf(predicate: TaskPredicate<this>, reason?: string): this {
    assertFunction('onlyIf', predicate);
    stateOf(this).conditions.push({ predicate: () => predicate(this), reason });
    return this;
  }

  /** Says that the task uses a service, so that it waits its turn if that has a limit. It creates none yet. */
  usesService<T>(service: ServiceDefinition<T>): Provider<T> {
    const state = stateOf(this);
    state.assertMutable('services');
    const limit = service?.maxParallelUsages ?? 1;
    if (typeof service?.create !== 'function' || !Number.isInteger(limit) || limit < 1) {
      throw new BuildError({
        code: 'bad-service',
        message: `usesService of task '${this.path}' needs a service whose limit, if any, is a whole number above 0.`,
        hint: "Give it such as { id: 'database', maxParallelUsages: 2, create: () => … }.",
      });
    }
    state.services.push(service);
    return new ComputedProvider({ read: () => this.project.service(service) });
  }

  /** Tells the user how far the running action has come. It is cheap to call often. */
  reportProgress(progress: Progress): void {
    stateOf(this).identity.reports.reportProgress(this, progress);
  }

  /** Tells of a test that has ended, for counts, reports and annotations. It prints nothing, and fails nothing. */
  reportTest(result: TestResult): void {
    checkTestResult(result);
    stateOf(this).identity.reports.reportTest(this, result);
  }

  /** Tells of a finding, such as a compile error, for reports and annotations. It prints nothing, and fails nothing. */
  reportProblem(problem: Problem, severity: 'error' | 'warning' = 'error'): void {
    checkProblem(problem, severity);
    stateOf(this).identity.reports.reportProblem(this, problem, severity);
  }

  /** Adds an action before all that are there. */
  doFirst(action: Action<this>): this {
    assertFunction('doFirst', action);
    setActions(this, [{ run: (changes) => action(this, changes), method: undefined }, ...stateOf(this).actions]);
    return this;
  }

  /** Adds an action after all that are there. */
  doLast(action: Action<this>): this {
    assertFunction('doLast', action);
    setActions(this, [...stateOf(this).actions, { run: (changes) => action(this, changes), method: undefined }]);
    return this;
  }
}

function relate<T extends Task>(task: T, relation: Relation, targets: TaskReference[]): T {
  const state = stateOf(task);
  state.assertMutable('dependencies');
  state.relations.push({ relation, targets, origin: captureOrigin() });
  return task;
}

function setActions(task: Task, actions: ActionEntry[]): void {
  const state = stateOf(task);
  state.assertMutable('actions');
  state.actions = actions;
}

export function assertFunction(method: string, value: unknown): void {
  if (typeof value === 'function') return;
  throw new BuildError({
    code: 'not-a-function',
    message: `${method} needs a function, but got ${describeValue(value)}.`,
    hint: `Write ${method}((task) => { … }).`,
  });
}
