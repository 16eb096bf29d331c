import type { Task, TaskPredicate } from '@treadle/core';
import type { FileInput, TaskState } from '@treadle/core/host';
import type { LocalCache } from '../cache/local-cache.ts';
import type { RemoteCache } from '../cache/remote/remote-cache.ts';
import type { Outcome } from '../events.ts';
import type { ProcessGuard } from '../faults/process-guard.ts';
import type { InputFingerprint } from '../fingerprint/fingerprint.ts';
import type { ListedRoot } from '../fingerprint/input-files.ts';
import type { SettledValue } from '../fingerprint/input-values.ts';
import type { EngineHost } from '../host/engine-host.ts';
import type { Claims } from '../outputs/claims.ts';
import type { OutputLocks } from '../outputs/output-locks.ts';
import type { OutputRoot, OutputStates } from '../outputs/snapshot.ts';
import type { TaskNode } from '../plan/task-node.ts';
import type { StandBy } from '../schedule/waiting-room.ts';
import type { History, PastRun } from '../state/history.ts';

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
  readonly standBy: StandBy;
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

export interface Result {
  readonly outcome: Exclude<Outcome, 'failed'>;
}

/** The result of running the actions or of restoring their outputs. */
export interface Produced extends Result {
  readonly discovered: PastRun['discovered'];
  readonly audited: boolean;
  readonly warnings: readonly string[];
  /** How long the actions took, if they have just run. */
  readonly actionsMs?: number;
  /** Why the outputs may not match the fingerprint, if they may not. */
  readonly tainted?: string;
  /** The hashes of files whose content is known, by path. They need not be read back. */
  readonly hashes?: ReadonlyMap<string, string>;
}

export interface Snapshotted extends Produced {
  readonly outputs: OutputStates;
  /** A path among the outputs that the task did not write, if there is one. */
  readonly foreignPath: string | undefined;
}

/** A step decides one thing, and then answers or calls the next. */
export type Step<W, R = Result> = (work: W) => Promise<R>;
