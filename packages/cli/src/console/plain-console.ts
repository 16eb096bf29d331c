import type { LogLevel } from '@treadle/core';
import type { BuildEvent, BuildResult, Failure, Outcome, TaskCounts } from '@treadle/engine';
import { NO_COLOURS } from './palette.ts';
import { ProgressLines } from './progress-lines.ts';
import { renderAffected } from './render-affected.ts';
import { renderProblem } from './render-problem.ts';
import { wasReaderGone, wasSuperseded } from './stop-reasons.ts';
import type { Writer } from './streams.ts';
import type { ConsoleMode, Style } from './style.ts';
import { type Stream, TaskBlocks } from './task-blocks.ts';
import { formatCount, formatDuration } from './units.ts';

export interface ConsoleOptions {
  readonly mode: ConsoleMode;
  readonly json: boolean;
  /** The least important level that is shown. */
  readonly level: 'quiet' | 'lifecycle' | 'info';
  readonly why: boolean;
  readonly stacktrace: boolean;
  readonly dryRun: boolean;
}

interface Setting {
  readonly palettes: Style['palettes'];
  /** It is not needed in lines where the live console shows it. */
  readonly showsProgress: boolean;
  /** What stops the build. */
  readonly signal?: AbortSignal;
}

const PLAIN: Setting = { palettes: { stdout: NO_COLOURS, stderr: NO_COLOURS }, showsProgress: true };
const LEVELS: readonly LogLevel[] = ['error', 'quiet', 'warn', 'lifecycle', 'info'];
const VERDICTS: Readonly<Record<BuildResult, string>> = {
  success: 'SUCCESSFUL',
  failure: 'FAILED',
  'usage-error': 'FAILED',
  interrupted: 'INTERRUPTED',
};

/** Prints a build as lines. They are also what stays above the live console. */
export class PlainConsole {
  readonly #blocks: TaskBlocks;
  readonly #failures: Failure[] = [];
  readonly #succeeded = new Set<string>();
  readonly #isQuiet: boolean;
  readonly #progress: ProgressLines;

  constructor(
    private readonly options: ConsoleOptions,
    private readonly streams: Readonly<Record<Stream, Writer>>,
    private readonly setting = PLAIN,
  ) {
    this.#isQuiet = options.level === 'quiet';
    this.#progress = new ProgressLines(options.level === 'info');
    this.#blocks = new TaskBlocks(
      (stream, text) => streams[stream].write(text),
      !this.#isQuiet || options.why,
      setting.palettes.stdout.strong,
    );
  }

  handle(event: BuildEvent): void {
    const { signal } = this.setting;
    switch (event.type) {
      case 'output': {
        if (!isShownAt(this.options.level, event.level) || event.text === '') return;
        const stream = event.level === 'error' || event.level === 'warn' ? 'stderr' : 'stdout';
        if (event.task) this.#blocks.append(event.task, stream, event.text);
        else this.#blocks.print(stream, event.text);
        return;
      }
      case 'task-progress': {
        const line = this.#progress.lineFor(event.task, event);
        if (line && this.setting.showsProgress && !this.#isQuiet) this.#blocks.append(event.task, 'stdout', line);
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
        this.#blocks.finish(event.task, this.#labelOf(event.task, event.outcome), notes);
        return;
      }
      case 'failure':
        this.#failures.push(event);
        // An error can escape from a task that has already been shown as done.
        if (event.task && this.#succeeded.delete(event.task))
          this.#blocks.finish(event.task, this.#labelOf(event.task, 'failed'), '');
        return;
      case 'build-finished':
        this.#blocks.close();
        for (const failure of this.#failures) this.streams.stderr.write(this.#renderFailure(failure));
        if (event.result === 'interrupted' && (wasSuperseded(signal) || wasReaderGone(signal))) return;
        this.#printSummary(event.result, event.counts, event.durationMs);
    }
  }

  #labelOf(task: string, outcome: Outcome): string {
    const { bad, faint } = this.setting.palettes.stdout;
    if (outcome !== 'failed') return outcome === 'executed' ? '' : faint(outcome.toUpperCase());
    const wasStopped = wasSuperseded(this.setting.signal) && !this.#failures.some((failure) => failure.task === task);
    return wasStopped ? '' : bad('FAILED');
  }

  #renderFailure({ task, problem, stack }: Failure): string {
    const trace = this.options.stacktrace && stack ? `\n${stack}\n` : '';
    return `\n${this.setting.palettes.stderr.bad('FAILURE:')} ${task ? `Task '${task}' failed.\n` : ''}${renderProblem(problem)}${trace}`;
  }

  #printSummary(result: BuildResult, { executed, fromCache, upToDate }: TaskCounts, durationMs: number): void {
    const succeeded = result === 'success';
    if (succeeded && this.#isQuiet) return;
    const { stdout, stderr } = this.setting.palettes;
    const verdict = (succeeded ? stdout.good : stderr.bad)(`BUILD ${VERDICTS[result]}`);
    this.streams[succeeded ? 'stdout' : 'stderr'].write(`\n${verdict} in ${formatDuration(durationMs)}\n`);
    const total = executed + fromCache + upToDate;
    if (total === 0 || this.#isQuiet) return;
    const counts = Object.entries({ executed, 'from cache': fromCache, 'up-to-date': upToDate })
      .filter(([, count]) => count > 0)
      .map(([label, count]) => `${count} ${label}`);
    this.streams.stdout.write(`${formatCount(total, 'actionable task')}: ${counts.join(', ')}\n`);
  }
}

/** Whether output of one level is shown at the level that the command line has chosen. */
export function isShownAt(chosen: ConsoleOptions['level'], level: LogLevel): boolean {
  return LEVELS.indexOf(level) <= LEVELS.indexOf(chosen);
}
