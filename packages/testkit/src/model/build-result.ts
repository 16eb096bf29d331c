import type { Problem, SourceLocation, TestResult } from '@treadle/core';

/** How a task ended. Each but `executed` is the label that the console shows, in lower case. */
export type TaskOutcome = 'executed' | 'up-to-date' | 'from-cache' | 'no-source' | 'skipped' | 'failed';

/** What one task did in one build. */
export interface TaskResult {
  readonly outcome: TaskOutcome;
  /** All that the task and its processes printed, warnings and errors included. `logger.info` needs `-i`. */
  readonly output: string;
  /** Why it did or did not run: the sentences that `--why` prints. */
  readonly reasons: readonly string[];
  /** What it gave to `reportTest`. */
  readonly tests: readonly TestResult[];
  /** What it gave to `reportProblem`. */
  readonly findings: readonly (Problem<SourceLocation> & { readonly severity: 'error' | 'warning' })[];
}

/** What happened in one build. */
export interface BuildResult {
  /** By task path, such as `:app:jar`, in the order in which the tasks ended. */
  readonly outcomes: Readonly<Record<string, TaskOutcome>>;
  /** All that the command printed, on both of its streams. */
  readonly output: string;
  /** Why the build failed. It is empty after a success. */
  readonly problems: readonly Problem<SourceLocation>[];
  /** One task, by its path. The first colon may be left out. It throws if the build did not reach that task. */
  task(path: string): TaskResult;
}
