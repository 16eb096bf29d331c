import type { Task, TaskPredicate } from '@treadle/core';
import type { FileInput, TaskState } from '@treadle/core/host';
import type { LocalCache } from '../cache/local-cache.ts';
import type { RemoteCache } from '../cache/remote/remote-cache.ts';
import type { ListedRoot } from '../files/listing.ts';
import type { EngineHost } from '../host/engine-host.ts';
import type { ProcessGuard } from '../host/process-guard.ts';
import type { Outcome } from '../model/events.ts';
import type { InputFingerprint } from '../model/fingerprint.ts';
import type { TaskNode, WaitWithoutWorker } from '../model/task-node.ts';
import type { OutputRoot, Result } from '../model/task-outputs.ts';
import type { History, PastRun } from '../state/history.ts';
import type { OutputLocks } from '../state/output-locks.ts';
import type { Claims } from './conflicts/claims.ts';
import type { SettledValue } from './inputs/input-values.ts';

/** What the tasks of one build share. */
export interface BuildRun {
  readonly history: History;
  readonly claims: Claims;
  readonly outputLocks: OutputLocks;
  readonly guard: ProcessGuard;
  /** `undefined` under `--no-build-cache`. */
  readonly cache: LocalCache | undefined;
  readonly remoteCache: RemoteCache | undefined;
  readonly outcomes: Map<TaskNode, Outcome>;
  /** When the event loop last went round between two tasks. */
  lastTurnAt: number;
}

/** A task on its way down the chain of steps. Each kind of work below is the one above, with what a step learned. */
export interface Work {
  readonly node: TaskNode;
  readonly task: Task;
  readonly state: TaskState;
  readonly host: EngineHost;
  readonly run: BuildRun;
  /** The flag that forces the task to run, if one does. */
  readonly forcedBy: string | undefined;
  /** Steps add why the task did or did not run. It outlasts a failure. */
  readonly reasons: string[];
  readonly waitWithoutWorker: WaitWithoutWorker;
  readonly findings: Findings;
  /** Asks one of the user's conditions. */
  ask(predicate: TaskPredicate): Promise<boolean>;
  /** Lists an input once, however many steps ask. */
  list(input: FileInput): Promise<readonly ListedRoot[]>;
}

/** What steps note for the event `task-details`. It outlasts a failure. */
export interface Findings {
  values?: Validated['values'];
  outputs?: Validated['outputs'];
  cachedRunMs?: number;
}

export interface Validated extends Work {
  readonly values: ReadonlyMap<string, SettledValue>;
  readonly outputs: readonly OutputRoot[];
}

export interface Fingerprinted extends Validated {
  readonly inputs: InputFingerprint;
}

export interface OutOfDate extends Fingerprinted {
  /** The run to build on, if nothing but incremental inputs changed since. */
  readonly incrementalBase?: PastRun;
}

/** A step decides one thing, and then answers or calls the next. */
export type Step<W, R = Result> = (work: W) => Promise<R>;
