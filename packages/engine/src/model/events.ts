import type { Download, LogLevel, Problem, Progress, SourceLocation, TestResult } from '@treadle/core';

export type Outcome = 'executed' | 'up-to-date' | 'from-cache' | 'no-source' | 'skipped' | 'failed';

export type BuildResult = 'success' | 'failure' | 'usage-error' | 'interrupted';

export interface TaskCounts {
  readonly executed: number;
  readonly fromCache: number;
  readonly upToDate: number;
}

export interface Failure {
  /** The task that failed, if it was one. */
  readonly task?: string;
  readonly problem: Problem<SourceLocation>;
  readonly stack?: string;
}

/** A planned task, and those that must be over before it starts. */
export interface GraphNode {
  readonly task: string;
  readonly dependsOn: readonly string[];
  /** Its `mustRunAfter` targets, and the tasks that it finalizes. */
  readonly runsAfter: readonly string[];
  readonly finalizedBy: readonly string[];
}

/** What a task read and wrote, as far as it got. Paths start at the build's root or at `$TREADLE_HOME`, if they can. */
export interface TaskDetails {
  readonly taskType: string;
  readonly description?: string;
  /** `shown` is left out for a secret, and for a value too long to show. */
  readonly values: readonly { readonly name: string; readonly shown?: string }[];
  /** Each file input, with the number of files at and under its roots. */
  readonly files: readonly { readonly name: string; readonly roots: readonly string[]; readonly count: number }[];
  readonly outputs: readonly { readonly name: string; readonly path: string }[];
  /** For a task from the cache, how long the actions took that made its outputs. */
  readonly cachedRunMs?: number;
}

/** All that a build has to say, as plain data. The console is one listener of this stream. */
export type BuildEvent =
  /** `text` is a piece of output, which need not be a whole line. */
  | { readonly type: 'output'; readonly task?: string; readonly level: LogLevel; readonly text: string }
  | {
      readonly type: 'affected';
      readonly ref: string;
      /** The commit that the working tree was compared with. */
      readonly base: string;
      readonly changedFiles: number;
      /** Those that have a requested task. One without a reason is left out. */
      readonly projects: readonly { readonly path: string; readonly reason: string | undefined }[];
    }
  | { readonly type: 'planned'; readonly tasks: readonly string[] }
  /** Only with `describesTasks`. The nodes are in the plan's order, so each comes after those that it names. */
  | { readonly type: 'task-graph'; readonly nodes: readonly GraphNode[] }
  /** Only with `describesTasks`. A task gives up its worker while it waits, as for the remote cache, or has one again. */
  | { readonly type: 'task-waiting'; readonly task: string; readonly isWaiting: boolean }
  /** Only with `describesTasks`, just before the task finishes. */
  | ({ readonly type: 'task-details'; readonly task: string } & TaskDetails)
  | { readonly type: 'task-started'; readonly task: string }
  | ({ readonly type: 'task-progress'; readonly task: string } & Progress)
  /** The task is neither up to date nor in the cache, and its actions begin. */
  | { readonly type: 'task-acting'; readonly task: string; readonly mayNeverEnd: boolean }
  /** A process that reads the user's input has started or ended. */
  | { readonly type: 'input-shared'; readonly isShared: boolean }
  | ({ readonly type: 'download'; readonly task?: string } & Download)
  /** Only a task that runs reports tests and problems. One that is up to date or comes from the cache does not. */
  | ({ readonly type: 'test-finished'; readonly task: string } & TestResult)
  /** A finding of a task's, such as one compile error. Whether the task fails is another matter. */
  | {
      readonly type: 'problem';
      readonly task: string;
      readonly severity: 'error' | 'warning';
      readonly problem: Problem<SourceLocation>;
    }
  | {
      readonly type: 'task-finished';
      readonly task: string;
      readonly outcome: Outcome;
      readonly reasons: readonly string[];
      readonly durationMs: number;
    }
  | ({ readonly type: 'failure' } & Failure)
  | {
      readonly type: 'build-finished';
      readonly result: BuildResult;
      readonly counts: TaskCounts;
      readonly durationMs: number;
    };

export type BuildListener = (event: BuildEvent) => void;
