import type { Task } from '@treadle/core';
import { describeFailure } from '../model/describe-failure.ts';
import type { BuildResult, Outcome, TaskCounts } from '../model/events.ts';
import { UsageError } from '../model/usage-error.ts';
import type { EngineHost } from './engine-host.ts';

/** Keeps the score of a build, and reports its failures. */
export class BuildOutcome {
  readonly #counts = { executed: 0, fromCache: 0, upToDate: 0 };
  #result: BuildResult = 'success';

  constructor(private readonly host: EngineHost) {}

  get counts(): TaskCounts {
    return { ...this.#counts };
  }

  get result(): BuildResult {
    return this.host.context.signal.aborted ? 'interrupted' : this.#result;
  }

  get hasFailed(): boolean {
    return this.#result !== 'success';
  }

  count(outcome: Outcome): void {
    if (outcome === 'executed' || outcome === 'failed') this.#counts.executed++;
    else if (outcome === 'from-cache') this.#counts.fromCache++;
    else if (outcome === 'up-to-date') this.#counts.upToDate++;
  }

  fail(error: unknown, task?: Task): void {
    const { host } = this;
    const isUsage = error instanceof UsageError;
    this.#result = isUsage && !this.hasFailed ? 'usage-error' : 'failure';
    // What breaks because the user stopped it is not news.
    if (host.context.signal.aborted) return;
    const failure = describeFailure(error, isUsage ? undefined : task, (file) => host.source.isUserFile(file));
    host.emit({ type: 'failure', ...failure });
  }
}
