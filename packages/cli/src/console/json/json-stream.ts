import type { Problem, SourceLocation } from '@treadle/core';
import type { BuildEvent } from '@treadle/engine';
import { cliManifest } from '../../installation/cli-package.ts';
import { type ConsoleOptions, isShownAt } from '../plain-console.ts';
import { wasSuperseded } from '../stop-reasons.ts';
import type { Writer } from '../streams.ts';
import { STREAM_VERSION, type StreamEvents, type StreamLocation, type StreamProblem } from './stream-format.ts';

const PROGRESS_PAUSE_MS = 100;
/** JSON allows these raw, but some readers end a line at them, and some terminals obey them. */
const RISKY_CHARACTERS = /[\u007f-\u009f\u2028\u2029]/g;

export function writeEvent<Type extends keyof StreamEvents>(out: Writer, type: Type, data: StreamEvents[Type]): void {
  const line = JSON.stringify({ version: STREAM_VERSION, type, time: new Date().toISOString(), ...data });
  out.write(`${line.replace(RISKY_CHARACTERS, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`);
}

/** A command line that starts no build gets the stream of one that failed, so that readers need no second format. */
export function writeUsageError(out: Writer, problem: Problem<SourceLocation>): void {
  const stream = new JsonStream(out, { level: 'lifecycle', stacktrace: false });
  const counts = { executed: 0, fromCache: 0, upToDate: 0 };
  stream.handle({ type: 'failure', problem });
  stream.handle({ type: 'build-finished', result: 'usage-error', counts, durationMs: 0 });
}

/** Translates one build for `--json`. Each member is copied by name, so that nothing internal slips out. */
export class JsonStream {
  readonly #failed = new Set<string | undefined>();
  readonly #progressedAt = new Map<string, number>();
  #isOver = false;

  constructor(
    private readonly out: Writer,
    private readonly options: Pick<ConsoleOptions, 'level' | 'stacktrace'>,
    private readonly build?: { readonly rootDirectory: string; readonly signal: AbortSignal },
  ) {
    const treadleVersion = cliManifest().version;
    this.#write('build-started', { treadleVersion, rootDirectory: build?.rootDirectory });
  }

  handle(event: BuildEvent): void {
    switch (event.type) {
      case 'affected': {
        const { ref, base, changedFiles } = event;
        const projects = event.projects.map(({ path, reason }) => ({ path, affected: reason !== undefined, reason }));
        this.#write('affected', { ref, base, changedFiles, projects });
        break;
      }
      case 'planned':
        this.#write('planned', { tasks: event.tasks.map((path) => ({ path })) });
        break;
      case 'task-started':
        this.#write('task-started', { task: event.task });
        break;
      case 'output': {
        const { task, level, text } = event;
        if (text && isShownAt(this.options.level, level)) this.#write('output', { task, level, text });
        break;
      }
      case 'task-progress': {
        const [{ task, message, done, total }, now] = [event, Date.now()];
        const isLast = done !== undefined && done === total;
        if (!isLast && now - (this.#progressedAt.get(task) ?? 0) < PROGRESS_PAUSE_MS) break;
        this.#progressedAt.set(task, now);
        this.#write('progress', { task, message: textOf(message), done: numberOf(done), total: numberOf(total) });
        break;
      }
      case 'download': {
        const { task, name, bytes, totalBytes, isComplete } = event;
        this.#write('download', { task, name, bytes, totalBytes, complete: isComplete });
        break;
      }
      case 'test-finished': {
        const { task, suite, name, outcome } = event;
        const failure = { message: textOf(event.message), location: locationOf(event.location) };
        this.#write('test-finished', { task, suite, name, outcome, durationMs: durationOf(event), ...failure });
        break;
      }
      case 'problem':
        this.#write('problem', { task: event.task, severity: event.severity, problem: problemOf(event.problem) });
        break;
      case 'failure': {
        const stack = this.options.stacktrace ? event.stack : undefined;
        this.#failed.add(event.task);
        this.#write('failure', { task: event.task, problem: problemOf(event.problem), stack });
        break;
      }
      case 'task-finished': {
        const { task, reasons } = event;
        const isStopped = event.outcome === 'failed' && this.build?.signal.aborted && !this.#failed.has(task);
        const outcome = isStopped ? 'stopped' : event.outcome;
        this.#write('task-finished', { task, outcome, reasons, durationMs: durationOf(event) });
        break;
      }
      case 'build-finished': {
        const { executed, fromCache, upToDate } = event.counts;
        const result =
          event.result === 'interrupted' && wasSuperseded(this.build?.signal) ? 'superseded' : event.result;
        const counts = { executed, fromCache, upToDate };
        this.#write('build-finished', { result, counts, durationMs: durationOf(event) });
        // An action that was given up on may go on printing.
        this.#isOver = true;
      }
    }
  }

  #write<Type extends keyof StreamEvents>(type: Type, data: StreamEvents[Type]): void {
    if (!this.#isOver) writeEvent(this.out, type, data);
  }
}

function problemOf({ code, message, detail, location, notes = [], hint }: Problem<SourceLocation>): StreamProblem {
  return {
    code: textOf(code) ?? 'thrown',
    message: textOf(message) ?? '',
    detail: textOf(detail),
    location: locationOf(location),
    notes: notes.map((note) => ({ message: textOf(note.message) ?? '', location: locationOf(note.location) })),
    hint: textOf(hint),
  };
}

function locationOf(place: SourceLocation | undefined): StreamLocation | undefined {
  return place ? { file: String(place.file), line: numberOf(place.line), column: numberOf(place.column) } : undefined;
}

function durationOf({ durationMs }: { readonly durationMs: number }): number {
  return Math.round(durationMs * 1000) / 1000;
}

// Scripts run without a type check, so what they hand over may be anything.

function textOf(value: unknown): string | undefined {
  return String(value ?? '') || undefined;
}

function numberOf(value: unknown): number | undefined {
  return Number.isFinite(value) ? (value as number) : undefined;
}
