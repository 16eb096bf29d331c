import type { LogLevel } from '@treadle/core';
import type { BuildEvent, BuildResult, Failure, Outcome, TaskCounts } from '@treadle/engine';
import { ProgressLines } from './progress-lines.ts';
import { renderAffected } from './render-affected.ts';
import { renderProblem } from './render-problem.ts';
import { type Stream, TaskBlocks } from './task-blocks.ts';

export interface ConsoleOptions {
  /** The least important level that is shown. */
  readonly level: 'quiet' | 'lifecycle' | 'info';
  readonly why: boolean;
  readonly stacktrace: boolean;
  readonly dryRun: boolean;
}

const LEVELS: readonly LogLevel[] = ['error', 'quiet', 'warn', 'lifecycle', 'info'];
const VERDICTS: Readonly<Record<BuildResult, string>> = {
  success: 'SUCCESSFUL',
  failure: 'FAILED',
  'usage-error': 'FAILED',
  interrupted: 'INTERRUPTED',
};

/** Prints a build as plain lines. */
export class PlainConsole {
  readonly #blocks: TaskBlocks;
  readonly #failures: Failure[] = [];
  readonly #succeeded = new Set<string>();
  readonly #isQuiet: boolean;
  readonly #progress: ProgressLines;

  constructor(
    private readonly options: ConsoleOptions,
    private readonly streams: Readonly<Record<Stream, { write(text: string): unknown }>>,
  ) {
    this.#isQuiet = options.level === 'quiet';
    this.#progress = new ProgressLines(options.level === 'info');
    this.#blocks = new TaskBlocks((stream, text) => streams[stream].write(text), !this.#isQuiet || options.why);
  }

  handle(event: BuildEvent): void {
    switch (event.type) {
      case 'output': {
        if (LEVELS.indexOf(event.level) > LEVELS.indexOf(this.options.level) || event.text === '') return;
        const stream = event.level === 'error' || event.level === 'warn' ? 'stderr' : 'stdout';
        if (event.task) this.#blocks.append(event.task, stream, event.text);
        else this.#blocks.print(stream, event.text);
        return;
      }
      case 'task-progress': {
        const line = this.#progress.lineFor(event.task, event);
        if (line && !this.#isQuiet) this.#blocks.append(event.task, 'stdout', line);
        return;
      }
      case 'affected':
        if (!this.#isQuiet || this.options.why) this.#blocks.print('stdout', renderAffected(event, this.options.why));
        return;
      case 'planned':
        if (this.options.dryRun) for (const task of event.tasks) this.#blocks.print('stdout', `${task} SKIPPED\n`);
        return;
      case 'task-finished': {
        if (event.outcome !== 'failed') this.#succeeded.add(event.task);
        const notes = this.options.why ? event.reasons.map((reason) => `  ${reason}\n`).join('') : '';
        this.#blocks.finish(event.task, labelOf(event.outcome), notes);
        return;
      }
      case 'failure':
        this.#failures.push(event);
        // An error can escape from a task that has already been shown as done.
        if (event.task && this.#succeeded.delete(event.task)) this.#blocks.finish(event.task, 'FAILED', '');
        return;
      case 'build-finished':
        this.#blocks.close();
        for (const failure of this.#failures) this.streams.stderr.write(this.#renderFailure(failure));
        this.#printSummary(event.result, event.counts, event.durationMs);
    }
  }

  #renderFailure({ task, problem, stack }: Failure): string {
    const trace = this.options.stacktrace && stack ? `\n${stack}\n` : '';
    return `\nFAILURE: ${task ? `Task '${task}' failed.\n` : ''}${renderProblem(problem)}${trace}`;
  }

  #printSummary(result: BuildResult, { executed, fromCache, upToDate }: TaskCounts, durationMs: number): void {
    const succeeded = result === 'success';
    if (succeeded && this.#isQuiet) return;
    this.streams[succeeded ? 'stdout' : 'stderr'].write(
      `\nBUILD ${VERDICTS[result]} in ${formatDuration(durationMs)}\n`,
    );
    const total = executed + fromCache + upToDate;
    if (total === 0 || this.#isQuiet) return;
    const counts = Object.entries({ executed, 'from cache': fromCache, 'up-to-date': upToDate })
      .filter(([, count]) => count > 0)
      .map(([label, count]) => `${count} ${label}`);
    this.streams.stdout.write(`${total} actionable ${total === 1 ? 'task' : 'tasks'}: ${counts.join(', ')}\n`);
  }
}

function labelOf(outcome: Outcome): string {
  return outcome === 'executed' ? '' : outcome.toUpperCase();
}

function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.floor(milliseconds)}ms`;
  const seconds = Math.floor(milliseconds / 1000);
  return Object.entries({ h: Math.floor(seconds / 3600), m: Math.floor(seconds / 60) % 60, s: seconds % 60 })
    .filter(([, count]) => count > 0)
    .map(([unit, count]) => `${count}${unit}`)
    .join(' ');
}
