import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import { BuildError, type Task } from '@treadle/core';
import { currentScope, withScope } from './scope/task-scope.ts';

const TIME_TO_STOP_MS = 600;
const TIME_FOR_PENDING_WORK_MS = 2000;
const UNFINISHED_WORK = /^(Timeout|Immediate|FSReq)/;

/** Turns the ways in which user code can escape its promise into a failure of the task that it belongs to. */
export class ProcessGuard {
  /** Tasks that threw after their action had returned. */
  readonly failedLate = new Set<Task>();
  readonly #watched = new Map<(error: unknown) => void, Task | undefined>();
  readonly #abandoned = new WeakSet<Task>();
  readonly #failSoon = (): void => {
    setTimeout(() => this.#failAll(() => this.signal.reason), TIME_TO_STOP_MS).unref();
  };
  #isInstalled = false;

  constructor(
    private readonly signal: AbortSignal,
    public onLateError: (task: Task | undefined, error: unknown) => void,
  ) {
    signal.addEventListener('abort', this.#failSoon, { once: true });
  }

  /** For the end of the build. A daemon's signal fires when its client leaves, and a timer would then hold the build. */
  release(): void {
    this.signal.removeEventListener('abort', this.#failSoon);
  }

  /** Runs user code for a task, or for the scripts. The promise settles even if that code never does. */
  watch<T>(task: Task | undefined, work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      const fail = (error: unknown): void => {
        if (!this.#watched.delete(fail)) {
          this.#failLate(task, error);
          return;
        }
        if (task) this.#abandoned.add(task);
        reject(error);
      };
      this.#watched.set(fail, task);
      withScope({ fail }, work)
        .then(resolve, reject)
        .finally(() => this.#watched.delete(fail));
    });
  }

  /** Whether the task was failed from outside, so that its code may still be running. */
  wasAbandoned(task: Task): boolean {
    return this.#abandoned.has(task);
  }

  /** Gives timers and file operations that actions left behind a moment to finish, or to throw. */
  async awaitPendingWork(): Promise<void> {
    if (!this.#isInstalled) return;
    const deadline = Date.now() + TIME_FOR_PENDING_WORK_MS;
    const isBusy = (): boolean => process.getActiveResourcesInfo().some((type) => UNFINISHED_WORK.test(type));
    await nextTurn();
    while (isBusy() && Date.now() < deadline && !this.signal.aborted) {
      await delay(10);
      await nextTurn();
    }
  }

  /** Takes over the process's own ways of ending, until the returned function is called. */
  install(): () => void {
    const seen = new WeakSet<object>();
    const onEscape = (error: unknown): void => {
      if (error instanceof Error && seen.has(error)) return;
      const fail = currentScope()?.fail;
      if (fail) fail(error);
      else this.onLateError(undefined, error);
    };
    const onIdle = (): void => {
      // The immediate keeps the process alive for the rest of the build.
      if (this.#watched.size > 0) setImmediate(() => this.#failAll(neverSettled));
    };
    const restoreExit = replaceExit((code) => {
      const error = calledExit(code);
      // Reported first, since the caller might catch what is thrown.
      onEscape(error);
      seen.add(error);
      throw error;
    });
    process.on('uncaughtException', onEscape).on('unhandledRejection', onEscape).on('beforeExit', onIdle);
    this.#isInstalled = true;
    return () => {
      restoreExit();
      process.off('uncaughtException', onEscape).off('unhandledRejection', onEscape).off('beforeExit', onIdle);
    };
  }

  #failAll(errorFor: (task: Task | undefined) => unknown): void {
    for (const [fail, task] of [...this.#watched]) fail(errorFor(task));
  }

  #failLate(task: Task | undefined, error: unknown): void {
    if (task && (this.#abandoned.has(task) || this.failedLate.has(task))) return;
    if (task) this.failedLate.add(task);
    this.onLateError(task, error);
  }
}

/** For calls from the build's code. Node keeps hold of the `process.exit` that it finds, so this lets go of the build. */
function replaceExit(replacement: typeof process.exit): () => void {
  const { exit } = process;
  let inScope = replacement;
  process.exit = (code) => (currentScope() ? inScope : exit).call(process, code);
  return () => {
    process.exit = exit;
    inScope = exit;
  };
}

function neverSettled(task: Task | undefined): BuildError {
  return new BuildError({
    code: 'never-settled',
    message: `${task ? `Task '${task.path}'` : 'A build script'} waits for a promise that can never settle.`,
    hint: 'Look for a promise whose resolve or reject is not called on every path.',
  });
}

function calledExit(code: unknown): BuildError {
  const task = currentScope()?.task;
  return new BuildError({
    code: 'process-exit',
    message: `${task ? `Task '${task.path}'` : 'A build script'} called process.exit(${code ?? ''}).`,
    hint: 'Throw an error to fail, or return to succeed. Run a tool that exits in a process of its own, with Exec.',
  });
}
