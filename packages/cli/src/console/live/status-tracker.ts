import type { Download } from '@treadle/core';
import type { BuildEvent } from '@treadle/engine';
import { describeProgress } from '../progress-lines.ts';
import type { RunningTask, Status, TestCounts } from '../status.ts';
import { formatSize } from '../units.ts';
import { describeTests } from './render-status.ts';

const PAUSE_MS = 80;
const LONGEST_NOTE = 200;
const NO_TESTS: TestCounts = { passed: 0, failed: 0, skipped: 0 };

/** Follows a build, and keeps telling its status. `undefined` stands for nothing to show. */
export class StatusTracker {
  readonly #startedAt = Date.now();
  readonly #running = new Map<string, RunningTask>();
  readonly #testsByTask = new Map<string, TestCounts>();
  #tasks: Status['tasks'];
  #tests = NO_TESTS;
  #downloads = { count: 0, bytes: 0 };
  #hasFailed = false;
  #readers = 0;
  #isOver = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly show: (status: Status | undefined) => void,
    private readonly hasColour: boolean,
  ) {
    this.#publish();
  }

  handle(event: BuildEvent): void {
    if (this.#isOver) return;
    this.#update(event);
    // An action may keep every timer from firing, for instance with execSync.
    if (['task-acting', 'input-shared', 'build-finished'].includes(event.type)) this.#publish();
    else if (event.type !== 'output') this.#timer ??= setTimeout(() => this.#publish(), PAUSE_MS).unref();
  }

  #update(event: BuildEvent): void {
    switch (event.type) {
      case 'planned':
        this.#tasks = { done: 0, total: event.tasks.length };
        break;
      case 'task-started':
        this.#running.set(event.task, { path: event.task, startedAt: Date.now() });
        break;
      case 'task-progress':
        this.#note(event.task, describeProgress(event));
        break;
      case 'test-finished': {
        const plusOne = (tests: TestCounts): TestCounts => ({ ...tests, [event.outcome]: tests[event.outcome] + 1 });
        const own = plusOne(this.#testsByTask.get(event.task) ?? NO_TESTS);
        this.#testsByTask.set(event.task, own);
        this.#tests = plusOne(this.#tests);
        this.#note(event.task, describeTests(own));
        break;
      }
      case 'download': {
        const { count, bytes } = this.#downloads;
        if (event.isComplete) this.#downloads = { count: count + 1, bytes: bytes + event.bytes };
        if (event.task) this.#note(event.task, describeDownload(event));
        break;
      }
      case 'task-acting':
        // Whatever was downloaded for its inputs is there now.
        this.#note(event.task, '');
        break;
      case 'input-shared':
        this.#readers += event.isShared ? 1 : -1;
        break;
      case 'task-finished':
        this.#running.delete(event.task);
        this.#tasks &&= { ...this.#tasks, done: this.#tasks.done + 1 };
        break;
      case 'failure':
        this.#hasFailed = true;
        break;
      case 'build-finished':
        this.#isOver = true;
    }
  }

  #note(path: string, text: string): void {
    const task = this.#running.get(path);
    if (task) this.#running.set(path, { ...task, note: text.slice(0, LONGEST_NOTE) });
  }

  #publish(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // A program that talks with the user has the screen to itself.
    if (this.#isOver || this.#readers > 0) {
      this.show(undefined);
      return;
    }
    this.show({
      startedAt: this.#startedAt,
      hasColour: this.hasColour,
      hasFailed: this.#hasFailed,
      tasks: this.#tasks,
      tests: this.#tests,
      downloads: this.#downloads,
      running: [...this.#running.values()],
    });
  }
}

function describeDownload({ name, bytes, totalBytes, isComplete }: Download): string {
  if (isComplete) return `Downloaded ${name}`;
  return `Downloading ${name}: ${formatSize(bytes)}${totalBytes === undefined ? '' : ` of ${formatSize(totalBytes)}`}`;
}
