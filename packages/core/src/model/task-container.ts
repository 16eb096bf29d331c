import { captureOrigin, type Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import { didYouMean } from '../problems/suggest.ts';
import type { Plugin } from './definitions.ts';
import { DefaultTask, type Task, type TaskIdentity, type TaskType } from './task.ts';
import { type Configure, createRule, RegisteredTask, type Rule, type TaskProvider } from './task-provider.ts';

/** A live set of tasks. */
export interface TaskCollection<T extends Task> {
  /** Configures each of these tasks, present or future, if and when it is created. */
  configureEach(configure: Configure<T>): void;
}

/** The tasks of one project. Nothing here creates a task: that waits until the build needs it. */
export interface TaskContainer extends TaskCollection<Task> {
  /** The registered names. */
  readonly names: readonly string[];
  register(name: string, configure?: Configure<Task>): TaskProvider;
  register<T extends Task>(name: string, type: TaskType<T>, configure?: Configure<T>): TaskProvider<T>;
  /** A task that is already registered. With a type, it is checked and returned as that type. */
  named(name: string): TaskProvider;
  named<T extends Task>(name: string, type: abstract new () => T): TaskProvider<T>;
  /** The tasks of a class and its subclasses. */
  withType<T extends Task>(type: abstract new () => T): TaskCollection<T>;
}

type AnyTaskType = abstract new () => Task;
type Owner = Pick<TaskIdentity, 'project' | 'resolver' | 'createLogger' | 'reports'>;

export class DefaultTaskContainer implements TaskContainer {
  readonly #owner: Owner;
  readonly #plugins: { readonly current: Plugin | undefined };
  readonly #tasks = new Map<string, RegisteredTask>();
  readonly #rules: (Rule & { readonly type: AnyTaskType })[] = [];

  constructor(owner: Owner, plugins: { readonly current: Plugin | undefined }) {
    this.#plugins = plugins;
    this.#owner = owner;
  }

  get names(): string[] {
    return [...this.#tasks.keys()];
  }

  find(name: string): RegisteredTask | undefined {
    return this.#tasks.get(name);
  }

  register(name: string, second?: unknown, third?: unknown): TaskProvider<never> {
    const hasType = third !== undefined || isClass(second);
    const type = (hasType ? second : DefaultTask) as TaskType;
    const configure = (hasType ? third : second) as Configure<Task> | undefined;
    this.#checkNew(name, type);
    return this.add(name, type, captureOrigin(), configure) as unknown as TaskProvider<never>;
  }

  /** Registers without checks, and without the cost of capturing a stack. */
  add<T extends Task>(name: string, type: TaskType<T>, registeredAt: Origin, configure?: Configure<T>): RegisteredTask {
    const identity = { ...this.#owner, name, path: this.#pathOf(name), registeredAt };
    const sharedRules = (): Rule[] => this.#rules.filter((rule) => isA(type, rule.type));
    const task = new RegisteredTask<Task>(type, identity, sharedRules, this.#plugins.current);
    this.#tasks.set(name, task);
    if (configure !== undefined) task.configure(configure as Configure<Task>);
    return task;
  }

  named(name: string, type: AnyTaskType = DefaultTask): TaskProvider<never> {
    const task = this.#tasks.get(name);
    if (!task) {
      throw new BuildError({
        code: 'unknown-task',
        message: `Task '${name}' is not registered in project '${this.#owner.project.path}'.`,
        hint: didYouMean(name, this.names) ?? 'Register it, or apply the plugin that adds it, before this line.',
      });
    }
    if (!isA(task.type, type)) {
      throw new BuildError({
        code: 'wrong-task-type',
        message: `Task '${this.#pathOf(name)}' is a ${task.type.name}, not a ${type.name || 'task class'}.`,
        hint: `To configure it, write tasks.named('${name}').configure((task) => …).`,
      });
    }
    return task as unknown as TaskProvider<never>;
  }

  withType<T extends Task>(type: abstract new () => T): TaskCollection<T> {
    return {
      configureEach: (configure) => {
        const rule = { ...createRule('configureEach', configure), type };
        const existing = [...this.#tasks.values()];
        this.#rules.push(rule);
        for (const task of existing) if (isA(task.type, type)) task.applyIfRealized(rule);
      },
    };
  }

  configureEach(configure: Configure<Task>): void {
    this.withType(DefaultTask).configureEach(configure);
  }

  #pathOf(name: string): string {
    const { path } = this.#owner.project;
    return path === ':' ? `:${name}` : `${path}:${name}`;
  }

  #checkNew(name: string, type: TaskType): void {
    if (typeof name !== 'string' || !/^[^-:/\\\p{Cc}][^:/\\\p{Cc}]*$/u.test(name)) {
      throw new BuildError({
        code: 'bad-task-name',
        message: `${JSON.stringify(name)} cannot be the name of a task.`,
        hint: "Use a name that does not start with '-' and has no ':', '/' or '\\', such as 'packageApp'.",
      });
    }
    if (!isA(type, DefaultTask)) {
      throw new BuildError({
        code: 'not-a-task-type',
        message: `The type given for task '${name}' is not a class that extends DefaultTask.`,
        hint: 'Check the import of the class, and that it is declared as: class MyTask extends DefaultTask.',
      });
    }
    const first = this.#tasks.get(name);
    if (first) {
      throw new BuildError({
        code: 'duplicate-task',
        message: `Task '${this.#pathOf(name)}' is already registered.`,
        notes: [{ message: 'It was first registered here.', location: first.registeredAt }],
        hint: `Choose another name, or change the existing task with tasks.named('${name}').configure(…).`,
      });
    }
  }
}

function isA(type: AnyTaskType | undefined, base: AnyTaskType): boolean {
  return type === base || (!!base.prototype && type?.prototype instanceof base);
}

function isClass(value: unknown): boolean {
  // Of all functions, only a class has a prototype that cannot be replaced.
  return typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}
