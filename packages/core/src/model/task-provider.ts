import type { Origin } from '../problems/origin.ts';
import { BuildError } from '../problems/problem.ts';
import { outsideConfiguration, withinConfiguration } from '../providers/configuration-scope.ts';
import { PRODUCERS, type Producer, producersOf } from '../providers/producers.ts';
import { BaseProvider, type Provider } from '../providers/provider.ts';
import { bindDeclarations } from './bind-declarations.ts';
import type { Plugin } from './definitions.ts';
import { assertFunction, instantiate, type Task, type TaskIdentity, type TaskType } from './task.ts';
import { stateOf } from './task-state.ts';

/** Configures a task. It runs only if the build needs the task, and must not be async. */
export type Configure<T> = (task: T) => unknown;

/**
 * A registered task, which is created only when it is needed. `map` carries the task as a dependency;
 * `flatMap` carries whatever the returned provider does.
 */
export interface TaskProvider<T extends Task = Task> extends Provider<T> {
  readonly name: string;
  configure(configure: Configure<T>): void;
}

/** Configuration runs in the order it was given, whether it came through `configure` or `configureEach`. */
export interface Rule {
  readonly order: number;
  readonly configure: Configure<never>;
}

let rulesMade = 0;

export function createRule(method: string, configure: Configure<never>): Rule {
  assertFunction(method, configure);
  return { order: rulesMade++, configure };
}

export class RegisteredTask<T extends Task = Task> extends BaseProvider<T> implements TaskProvider<T> {
  readonly #identity: TaskIdentity;
  readonly #rules: Rule[] = [];
  readonly #sharedRules: () => Rule[];
  #task: T | undefined;
  #failure: { error: unknown } | undefined;

  constructor(
    readonly type: TaskType<T>,
    identity: TaskIdentity,
    sharedRules: () => Rule[],
    /** The plugin that registered it, unless a script did. */
    readonly addedBy: Plugin | undefined,
  ) {
    super();
    this.#identity = identity;
    this.#sharedRules = sharedRules;
  }

  get name(): string {
    return this.#identity.name;
  }

  get registeredAt(): Origin {
    return this.#identity.registeredAt;
  }

  configure(configure: Configure<T>): void {
    const rule = createRule('configure', configure);
    if (this.#task) this.applyIfRealized(rule);
    else this.#rules.push(rule);
  }

  applyIfRealized(rule: Rule): void {
    const task = this.#task;
    if (!task) return;
    const result = withinConfiguration(stateOf(task).configurationReads, () => rule.configure(task as never));
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new BuildError({
        code: 'async-configuration',
        message: `The function that configures task '${task.path}' is async, so the task could start half configured.`,
        location: this.registeredAt,
        hint: 'Do async work in an action (doLast), or in the script before the task is registered.',
      });
    }
  }

  orUndefined(): T {
    if (this.#failure) throw this.#failure.error;
    if (this.#task) return this.#task;
    try {
      // What a constructor reads is not the business of whichever task happens to be configuring.
      const task = outsideConfiguration(() => instantiate(this.type, this.#identity));
      bindDeclarations(task);
      this.#task = task;
      const rules = [...this.#sharedRules(), ...this.#rules].sort((a, b) => a.order - b.order);
      for (const rule of rules) this.applyIfRealized(rule);
      return task;
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  [PRODUCERS](): Task[] {
    return [this.get()];
  }

  sourceNames(): string[] {
    return [`task '${this.#identity.path}'`];
  }

  protected override flatMapProducers(inner: Provider<unknown>): Producer[] {
    return producersOf(inner.orUndefined());
  }
}
