import type { SourceLocation } from '@treadle/core';
import type { BuildEvent, BuildResult, Failure, GraphNode, Outcome, TaskDetails } from '@treadle/engine';
import type { Span } from './report-data.ts';
import { LogBuffer } from './text/log-buffer.ts';

/** What has been heard of one task. */
export interface RecordedTask {
  readonly node: GraphNode;
  readonly log: LogBuffer;
  /** Its failed tests and located errors. */
  readonly errors: { readonly message: string; readonly location?: SourceLocation }[];
  readonly spans: Span[];
  durationMs?: number;
  outcome?: Outcome | 'stopped';
  reasons?: readonly string[];
  details?: TaskDetails;
}

/** A test that has run. */
export interface RecordedTest {
  readonly task: string;
  readonly name: string;
  readonly hasFailed: boolean;
  readonly durationMs: number;
}

/** Listens to a build, and keeps what a report needs. Events come as things happen, so it can read the clock itself. */
export class Recording {
  readonly startedAt = Date.now();
  readonly tasks = new Map<string, RecordedTask>();
  readonly failures: Failure[] = [];
  readonly tests: RecordedTest[] = [];
  readonly log = new LogBuffer();
  result: BuildResult = 'interrupted';
  plannedMs: number | undefined;
  durationMs = 0;
  readonly #origin: number;
  /** The engine limits how many tasks run at once, and has no workers as such. A task takes the first free row. */
  readonly #isTaken = { working: [] as boolean[], waiting: [] as boolean[] };

  constructor(
    private readonly keepsInfo: boolean,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.#origin = now();
  }

  handle(event: BuildEvent): void {
    const task = 'task' in event && event.task !== undefined ? this.tasks.get(event.task) : undefined;
    switch (event.type) {
      case 'task-graph':
        this.plannedMs = this.#elapsed();
        for (const node of event.nodes)
          this.tasks.set(node.task, { node, log: new LogBuffer(), errors: [], spans: [] });
        return;
      case 'output':
        if (event.level !== 'info' || this.keepsInfo) (task ?? this).log.append(event.text);
        return;
      case 'task-started':
        if (task) this.#openSpan(task, false);
        return;
      case 'task-waiting':
        if (!task) return;
        this.#closeSpan(task);
        this.#openSpan(task, event.isWaiting);
        return;
      case 'task-details':
        if (task) task.details = event;
        return;
      case 'task-finished':
        if (!task) return;
        this.#closeSpan(task);
        task.durationMs = round(event.durationMs);
        // A task that has really failed has said why by now.
        task.outcome ??= event.outcome === 'failed' ? 'stopped' : event.outcome;
        task.reasons = event.reasons;
        return;
      case 'test-finished': {
        if (!task || event.outcome === 'skipped') return;
        const [name, hasFailed] = [`${event.suite} › ${event.name}`, event.outcome === 'failed'];
        this.tests.push({ task: event.task, name, hasFailed, durationMs: event.durationMs });
        if (hasFailed) task.errors.push({ message: `${name}\n${event.message ?? ''}`, location: event.location });
        return;
      }
      case 'problem':
        if (event.severity === 'error') task?.errors.push(event.problem);
        return;
      case 'failure':
        this.failures.push(event);
        // An error can escape from a task that is already over.
        if (task) task.outcome = 'failed';
        return;
      case 'build-finished':
        this.result = event.result;
        this.durationMs = this.#elapsed();
    }
  }

  #openSpan({ spans }: RecordedTask, isWaiting: boolean): void {
    const isTaken = this.#isTaken[isWaiting ? 'waiting' : 'working'];
    const row = isTaken.includes(false) ? isTaken.indexOf(false) : isTaken.length;
    isTaken[row] = true;
    spans.push({ isWaiting, row, startMs: this.#elapsed(), durationMs: 0 });
  }

  #closeSpan({ spans }: RecordedTask): void {
    const span = spans.pop() as Span;
    this.#isTaken[span.isWaiting ? 'waiting' : 'working'][span.row] = false;
    spans.push({ ...span, durationMs: round(this.#elapsed() - span.startMs) });
  }

  #elapsed(): number {
    return round(this.now() - this.#origin);
  }
}

function round(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}
