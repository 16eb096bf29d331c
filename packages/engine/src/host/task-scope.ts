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

const scopes = new AsyncLocalStorage<Scope | undefined>();

export function currentScope(): Scope | undefined {
  return scopes.getStore();
}

/** Runs `work` in the current scope with some of its parts replaced. */
export function withScope<T>(changes: Partial<Scope>, work: () => T): T {
  return scopes.run({ ...currentScope(), ...changes } as Scope, work);
}

export function withoutScope<T>(work: () => T): T {
  return scopes.run(undefined, work);
}
