import { Worker } from 'node:worker_threads';
import { type BuildContext, BuildError } from '@treadle/core';
import type { ThreadProgram } from '../../model/build-source.ts';
import { withoutScope } from '../scope/task-scope.ts';
import { type Ending, type Job, type Report, unpackError } from './messages.ts';

interface Order {
  readonly url: string;
  readonly program: ThreadProgram;
  readonly job: Job;
  readonly signal: AbortSignal;
  onReport(report: Report): void;
}

/** The threads of one build. Each serves one module, and does one job at a time. */
export class ThreadPool {
  readonly #all = new Set<Worker>();
  /** With the module that each has loaded, longest idle first. */
  readonly #idle = new Map<Worker, string>();
  readonly #waiting = new Set<() => void>();
  #busy = 0;

  constructor(
    private readonly size: number,
    private readonly environment: BuildContext['environment'],
  ) {}

  async run(order: Order): Promise<unknown> {
    await this.#takeTurn(order.signal);
    try {
      order.signal.throwIfAborted();
      const thread = this.#threadFor(order);
      thread.ref();
      const ending = await endingOf(thread, order).catch(async (error) => {
        await thread.terminate();
        throw error;
      });
      // An idle thread must not hide that the build waits for something that cannot come.
      thread.unref();
      this.#idle.set(thread, order.url);
      if (ending.type === 'failure') throw unpackError(ending.error);
      return ending.value;
    } finally {
      this.#passTurn();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((thread) => thread.terminate()));
  }

  async #takeTurn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.#busy < this.size) {
      this.#busy++;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      this.#waiting.add(resolve);
      signal.addEventListener('abort', () => this.#waiting.delete(resolve) && reject(signal.reason));
    });
  }

  #passTurn(): void {
    const [next] = this.#waiting;
    if (!next) this.#busy--;
    else if (this.#waiting.delete(next)) next();
  }

  #threadFor({ url, program }: Order): Worker {
    for (const [thread, loaded] of this.#idle) if (loaded === url && this.#idle.delete(thread)) return thread;
    const [oldest] = this.#idle.keys();
    if (oldest && this.#idle.size + this.#busy > this.size && this.#idle.delete(oldest)) void oldest.terminate();

    // A thread outlives the task that happens to start it.
    const thread = withoutScope(() => new Worker(program.entry, { workerData: program.data, env: this.environment }));
    this.#all.add(thread);
    const retire = (): void => void this.#idle.delete(thread);
    return thread.on('error', retire).once('exit', () => {
      retire();
      this.#all.delete(thread);
    });
  }
}

/** Rejects if the thread is of no further use. */
function endingOf(thread: Worker, { job, signal, onReport }: Order): Promise<Ending> {
  let stopListening: () => void;
  return new Promise<Ending>((resolve, reject) => {
    const onMessage = (message: Report | Ending): void =>
      message.type === 'result' || message.type === 'failure' ? resolve(message) : onReport(message);
    const onExit = (code: number): void => reject(endedEarly(job.id, code));
    const onAbort = (): void => reject(signal.reason);
    thread.on('message', onMessage).on('error', reject).on('exit', onExit);
    signal.addEventListener('abort', onAbort);
    stopListening = () => {
      thread.off('message', onMessage).off('error', reject).off('exit', onExit);
      signal.removeEventListener('abort', onAbort);
    };
    thread.postMessage(job);
  }).finally(() => stopListening());
}

function endedEarly(id: string, code: number): BuildError {
  return new BuildError({
    code: 'worker-ended',
    message: `The thread of worker '${id}' ended with code ${code} before it had a result.`,
    hint: 'Look for a call of process.exit, or a promise that can never settle.',
  });
}
