import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { SweepJob } from './status-sweep.ts';

const MOST_HELPERS = 3;

/** Threads that look at the real file system for a sweep. Only a large build ever starts them. */
export class SweepHelpers {
  #threads: Worker[] | undefined;

  readonly share = (job: SweepJob): void => {
    this.#threads ??= Array.from({ length: Math.min(availableParallelism() - 1, MOST_HELPERS) }, start);
    for (const thread of this.#threads) thread.postMessage(job);
  };
}

function start(): Worker {
  // It makes only garbage that dies at once.
  const resourceLimits = { maxYoungGenerationSizeMb: 3 };
  const thread = new Worker(new URL('./sweep-thread.js', import.meta.url), { env: {}, execArgv: [], resourceLimits });
  thread.on('error', () => {}).unref();
  return thread;
}
