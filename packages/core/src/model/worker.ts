import type { FileSystem } from '../files/file-system.ts';
import { badDefinition } from './definitions.ts';
import type { Logger } from './logger.ts';
import type { Progress } from './task.ts';

/** A function that runs in a thread of its own. Its input and its result are copied, as by `structuredClone`. */
export interface WorkerDefinition<Input, Output> {
  readonly kind: 'worker';
  readonly id: string;
  /** The module that exports this definition. */
  readonly url: string;
  readonly run: (input: Input, context: WorkerContext) => Output | Promise<Output>;
}

/** What a worker has in place of its task. */
export interface WorkerContext {
  /** Writes to the task's output, as `console` does. */
  readonly logger: Logger;
  /** The build's file system, which is in memory when a test runs the build there. */
  readonly fileSystem: FileSystem;
  /** Reports the task's progress. */
  progress(progress: Progress): void;
}

/** How to run a worker. */
export interface WorkerOptions {
  /** Stops the thread when aborted, even in the middle of a loop. The call then fails with the signal's reason. */
  readonly signal?: AbortSignal;
}

/**
 * Defines work for `project.runWorker`. Pass `import.meta.url` as `url`, and export the result: the thread loads
 * the module again to find it.
 */
export function defineWorker<Input, Output>(
  id: string,
  url: string,
  run: WorkerDefinition<Input, Output>['run'],
): WorkerDefinition<Input, Output> {
  if (typeof id !== 'string' || !/^file:/.test(url) || typeof run !== 'function')
    throw badDefinition("defineWorker('id', import.meta.url, (input) => { … })");
  return { kind: 'worker', id, url, run };
}
