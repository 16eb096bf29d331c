import type { BuildEvent, BuildResult, Failure, Outcome, TaskCounts } from '@treadle/engine';

/** What happened in one build. Tasks are named by path. */
export class BuildRecord {
  result: BuildResult | undefined;
  counts: TaskCounts | undefined;
  planned: readonly string[] = [];
  /** In the order in which the tasks ended. */
  readonly outcomes: Record<string, Outcome> = {};
  readonly reasons: Record<string, readonly string[]> = {};
  /** What each task printed. What the scripts printed is under the empty string. */
  readonly output: Record<string, string> = {};
  readonly warnings: string[] = [];
  readonly failures: Failure[] = [];
  /** The tests and problems that tasks told of. */
  readonly reports: BuildEvent[] = [];

  /** The first failure's problem. */
  get problem(): Failure['problem'] | undefined {
    return this.failures[0]?.problem;
  }

  add(event: BuildEvent): void {
    if (event.type === 'output' && event.level === 'warn') this.warnings.push(event.text);
    if (event.type === 'planned') this.planned = event.tasks;
    else if (event.type === 'failure') this.failures.push(event);
    else if (event.type === 'test-finished' || event.type === 'problem') this.reports.push(event);
    else if (event.type === 'output')
      this.output[event.task ?? ''] = (this.output[event.task ?? ''] ?? '') + event.text;
    else if (event.type === 'task-finished') {
      this.outcomes[event.task] = event.outcome;
      this.reasons[event.task] = event.reasons;
    } else if (event.type === 'build-finished') {
      this.result = event.result;
      this.counts = event.counts;
    }
  }
}
