import type { BuildResult, Outcome, TaskDetails } from '@treadle/engine';

/** All that the page and the trace show. Every text in it is fit to be passed on. Times count from the build's start. */
export interface ReportData {
  readonly version: 1;
  /** The name of the root folder. */
  readonly name: string;
  readonly command: string;
  readonly result: BuildResult;
  /** In milliseconds since 1970. */
  readonly startedAt: number;
  readonly durationMs: number;
  /** When the plan was ready, or else when the build ended. */
  readonly plannedMs: number;
  readonly failures: readonly ReportedFailure[];
  /** In the plan's order. Elsewhere a task is its index in this list. */
  readonly tasks: readonly ReportedTask[];
  /** From its first task to its last. */
  readonly criticalPath: readonly number[];
  readonly tests: ReportedTests;
  /** What was printed outside any task. */
  readonly log: string;
}

/** A planned task. */
export interface ReportedTask {
  readonly path: string;
  readonly dependsOn: readonly number[];
  readonly runsAfter: readonly number[];
  /** A task is `stopped` if the build was interrupted while it ran. */
  readonly outcome: Outcome | 'stopped' | 'not-run';
  /** It leaves out any wait for a worker. */
  readonly durationMs: number;
  /** There is none for a task that was never started, and more than one for a task that had to wait. */
  readonly spans: readonly Span[];
  readonly reasons: readonly string[];
  readonly details?: TaskDetails;
  readonly log: string;
}

/** A stretch of a task on the timeline. */
export interface Span {
  /** A task that waits, as for the remote cache, has no worker. */
  readonly isWaiting: boolean;
  /** Counted from 0, among the workers or among the rows for waiting. */
  readonly row: number;
  readonly startMs: number;
  readonly durationMs: number;
}

/** A failure, with its places written out. */
export interface ReportedFailure {
  readonly task?: number;
  readonly message: string;
  /** The detail, the places and the notes, a line for each. */
  readonly explanation: string;
  readonly hint?: string;
  /** The task's failed tests and located errors, except the one that the failure itself tells of. */
  readonly findings: readonly string[];
}

/** The tests that ran in this build. */
export interface ReportedTests {
  readonly count: number;
  readonly failed: number;
  readonly slowest: readonly { readonly task: number; readonly name: string; readonly durationMs: number }[];
}
