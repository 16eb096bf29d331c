import type { LogLevel, Problem, Progress, SourceLocation } from '@treadle/core';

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
  | { readonly type: 'task-started'; readonly task: string }
  | ({ readonly type: 'task-progress'; readonly task: string } & Progress)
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
