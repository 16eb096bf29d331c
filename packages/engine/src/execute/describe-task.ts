import type { Task } from '@treadle/core';
import type { FileInput } from '@treadle/core/host';
import type { ListedRoot } from '../files/listing.ts';
import type { TaskDetails } from '../model/events.ts';
import type { PortablePaths } from '../system/paths.ts';
import type { Findings } from './work.ts';

/** Puts together what the steps have already found out. It reads nothing and runs none of the user's code. */
export async function describeTask(
  task: Task,
  listings: ReadonlyMap<FileInput, Promise<readonly ListedRoot[]>>,
  { values = new Map(), outputs = [], cachedRunMs }: Findings,
  paths: PortablePaths,
): Promise<TaskDetails> {
  const files: TaskDetails['files'][number][] = [];
  for (const [{ name }, listing] of listings) {
    // One that could not be listed has failed the task.
    const roots = await listing.catch(() => []);
    const count = roots.flatMap(({ entries }) => entries).filter(({ status }) => status.kind !== 'directory').length;
    files.push({ name, roots: roots.map(({ root }) => paths.of(root.path)), count });
  }
  return {
    taskType: task.constructor.name,
    description: typeof task.description === 'string' ? task.description : undefined,
    values: [...values].map(([name, { fingerprint }]) => ({ name, shown: fingerprint.shown })),
    files,
    outputs: outputs.map(({ name, path }) => ({ name, path: paths.of(path) })),
    cachedRunMs,
  };
}
