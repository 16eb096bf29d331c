import { AsyncLocalStorage } from 'node:async_hooks';
import type { LogLevel, Task } from '@treadle/core';
import type { SettingReads } from '@treadle/core/host';
import type { ActionWorkers } from '../workers/action-workers.ts';

export type FileAccess = 'read' | 'list' | 'look' | 'write' | 'make-folder';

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
  /** Told of each file access, under `--strict`. */
  readonly audit?: (path: string, access: FileAccess) => void;
}

interface Holder {
  scope: Scope;
  /** All the holders of its build, until that has ended. */
  family: Holder[] | undefined;
}

const ENDED: Scope = { write() {}, fail() {} };
const holders = new AsyncLocalStorage<Holder | undefined>();

/** The scopes of one build. */
export class BuildScopes {
  readonly #family: Holder[] = [];

  enter<T>(changes: Partial<Scope>, work: () => T): T {
    return hold(changes, this.#family, work);
  }

  /** Each promise and timer knows its scope. One that lives on, such as a module's, would keep the whole build in memory. */
  end(): void {
    for (const holder of this.#family.splice(0)) Object.assign(holder, { scope: ENDED, family: undefined });
  }
}

export function currentScope(): Scope | undefined {
  return holders.getStore()?.scope;
}

/** Runs `work` in the current scope with some of its parts replaced. */
export function withScope<T>(changes: Partial<Scope>, work: () => T): T {
  return hold(changes, holders.getStore()?.family, work);
}

export function withoutScope<T>(work: () => T): T {
  return holders.run(undefined, work);
}

function hold<T>(changes: Partial<Scope>, family: Holder['family'], work: () => T): T {
  const holder = { scope: { ...currentScope(), ...changes } as Scope, family };
  family?.push(holder);
  return holders.run(holder, work);
}
