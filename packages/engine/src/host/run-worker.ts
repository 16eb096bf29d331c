import { availableParallelism } from 'node:os';
import { BuildError, isProvider, type Task, type WorkerDefinition, type WorkerOptions } from '@treadle/core';
import { createLogger, Location } from '@treadle/core/host';
import { errorMessage } from '../system/errors.ts';
import type { EngineHost } from './engine-host.ts';
import { currentScope, type Scope } from './scope/task-scope.ts';
import { cannotCopy, type Report } from './threads/messages.ts';

type AnyWorker = WorkerDefinition<unknown, unknown>;

/** Runs a worker for the current action. */
export function runWorker(
  host: EngineHost,
  worker: AnyWorker,
  input: unknown,
  options: WorkerOptions,
): Promise<unknown> {
  const scope = currentScope();
  if (worker?.kind !== 'worker') {
    throw misuse(
      'project.runWorker needs a worker.',
      'Check the name that is imported, and make it with defineWorker.',
    );
  }
  if (!scope?.task || !scope.workers || scope.workers.isOver) {
    throw misuse(`Worker '${worker.id}' is run outside an action.`, 'Run it in doLast or a @TaskAction, and await it.');
  }
  const { task } = scope;
  // Copied now, since the action may change it while the job waits for a thread.
  const job = { id: worker.id, input: copyInput(worker, input), notesUses: scope.record !== undefined };
  const signals = [host.context.signal, ...(options.signal ? [options.signal] : [])];
  return scope.workers.start(signals, async (signal) => {
    const program = host.source.threadFor?.(worker.url);
    if (!program) return runHere(worker, job.input, task, signal);
    const { ThreadPool } = await import('./threads/thread-pool.ts');
    const pool = host.services.get({
      id: 'treadle.threads',
      create: ({ environment }) =>
        new ThreadPool(host.request.options.maxWorkers ?? availableParallelism(), environment),
      close: (threads) => threads.close(),
    });
    return pool.run({ url: worker.url, program, job, signal, onReport: (report) => relay(report, scope, task) });
  });
}

function relay(report: Report, scope: Scope, task: Task): void {
  if (report.type === 'output') scope.write(report.level, report.text);
  else if (report.type === 'progress') task.reportProgress(report.progress);
  else for (const { path, access } of report.uses) scope.record?.noteUse(path, access);
}

/** For a build in memory, whose modules and files no other thread can reach. */
async function runHere(worker: AnyWorker, input: unknown, task: Task, signal: AbortSignal): Promise<unknown> {
  signal.throwIfAborted();
  const stopped = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  const run = async (): Promise<unknown> =>
    worker.run(input, {
      logger: createLogger((level, text) => currentScope()?.write(level, text)),
      fileSystem: task.project.context.fileSystem,
      progress: (progress) => task.reportProgress(progress),
    });
  const result = await Promise.race([run(), stopped]);
  try {
    return structuredClone(result);
  } catch (error) {
    throw cannotCopy('result', worker.id, errorMessage(error));
  }
}

function copyInput({ id }: AnyWorker, input: unknown): unknown {
  // These would arrive as empty shells, without an error.
  const members = new Set([input]);
  for (const member of members) {
    if (isProvider(member) || member instanceof Location) {
      throw cannotCopy('input', id, `It holds ${isProvider(member) ? 'a provider' : 'a file or a folder'}.`);
    }
    if (typeof member !== 'object' || member === null || ArrayBuffer.isView(member)) continue;
    const children = member instanceof Map || member instanceof Set ? member.values() : Object.values(member);
    for (const child of children) if (typeof child === 'object') members.add(child);
  }
  try {
    return structuredClone(input);
  } catch (error) {
    throw cannotCopy('input', id, errorMessage(error));
  }
}

function misuse(message: string, hint: string): BuildError {
  return new BuildError({ code: 'bad-worker', message, hint });
}
