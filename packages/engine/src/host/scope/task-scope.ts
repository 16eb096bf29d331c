import type { AsyncLocalStorage } from 'node:async_hooks';
import type { LogLevel, Task } from '@treadle/core';
import { runningBuild, Secrets, type SettingReads } from '@treadle/core/host';
import type { ReadRecord } from '../../files/reads/read-record.ts';
import type { ActionWorkers } from './action-workers.ts';

/** Whose work is going on. It follows async calls, which is how output and errors find their task. */
export interface Scope {
  readonly task?: Task;
  write(level: LogLevel, text: string): void;
  /** Fails the work from outside its own chain of promises. */
  fail?(error: unknown): void;
  /** Where reads of environment variables and `-P` values are recorded. */
  readonly reads?: SettingReads;
  /** The workers that the running action has started. */
  readonly workers?: ActionWorkers;
  /** Where uses of files are noted, under `--strict` and `--affected`. */
  readonly record?: ReadRecord;
}

/** What follows async calls. A build empties its own when it ends. */
interface Holder {
  scope: Scope | undefined;
  build: BuildScopes | undefined;
  secrets: Secrets | undefined;
}

const ENDED: Scope = { write() {}, fail() {} };
const holders = runningBuild as AsyncLocalStorage<Holder | undefined>;

/** The scopes of one build. */
export class BuildScopes {
  readonly secrets = new Secrets();
  readonly #holders: Holder[] = [];
  readonly unscoped = this.#hold(undefined);

  enter<T>(changes: Partial<Scope>, work: () => T): T {
    return holders.run(this.#hold({ ...currentScope(), ...changes } as Scope), work);
  }

  /** Each promise and timer knows its scope. One that lives on, such as a module's, would keep the whole build in memory. */
  end(): void {
    for (const holder of this.#holders.splice(0)) {
      Object.assign(holder, { scope: holder.scope && ENDED, build: undefined, secrets: undefined });
    }
  }

  #hold(scope: Scope | undefined): Holder {
    const holder = { scope, build: this, secrets: this.secrets };
    this.#holders.push(holder);
    return holder;
  }
}

export function currentScope(): Scope | undefined {
  return holders.getStore()?.scope;
}

export function currentRecord(): ReadRecord | undefined {
  return currentScope()?.record;
}

/** Runs `work` in the current scope with some of its parts replaced. */
export function withScope<T>(changes: Partial<Scope>, work: () => T): T {
  return (holders.getStore()?.build ?? new BuildScopes()).enter(changes, work);
}

/** Runs `work` as nobody's: what it prints is no output. A secret that it reads is still one of the build. */
export function withoutScope<T>(work: () => T): T {
  return holders.run(holders.getStore()?.build?.unscoped, work);
}
