import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { CheckJob } from './status-check.ts';

const MOST_HELPERS = 3;

/** Threads that look at the real file system for a check. Only a large build ever starts them. */
export class CheckThreads {
  #threads: Worker[] | undefined;

  readonly share = (job: CheckJob): void => {
    this.#threads ??= Array.from({ length: Math.min(availableParallelism() - 1, MOST_HELPERS) }, start);
    for (const thread of this.#threads) thread.postMessage(job);
  };
}

function start(): Worker {
  // It makes only garbage that dies at once.
  const resourceLimits = { maxYoungGenerationSizeMb: 3 };
  const thread = new Worker(new URL('./check-thread.js', import.meta.url), { env: {}, execArgv: [], resourceLimits });
  thread.on('error', () => {}).unref();
  return thread;
}
