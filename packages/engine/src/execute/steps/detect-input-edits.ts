import { type FileStatus, isWithin } from '@treadle/core';
import type { FileInput } from '@treadle/core/host';
import { isSameStatus } from '@treadle/core/host';
import type { ListedRoot } from '../../files/listing.ts';
import type { Produced } from '../../model/task-outputs.ts';
import { diffFiles } from '../inputs/compare.ts';
import { fingerprintFiles, listInput } from '../inputs/input-files.ts';
import type { OutOfDate, Step } from '../work.ts';

/** Outputs made from a file that was edited meanwhile match neither its old content nor its new one. */
export function detectInputEdits(next: Step<OutOfDate, Produced>): Step<OutOfDate, Produced> {
  return async (work) => {
    const result = await next(work);
    for (const input of work.state.inputs.fileInputs) {
      const edited = await findEdit(work, input);
      if (edited !== undefined) return { ...result, tainted: `'${edited}' changed while the task ran.` };
    }
    return result;
  };
}

async function findEdit(work: OutOfDate, input: FileInput): Promise<string | undefined> {
  const { host, outputs, inputs } = work;
  // The task's own outputs, and the folders made for them, are expected to change.
  const isOwn = (path: string): boolean =>
    outputs.some((output) => isWithin(output.path, path) || isWithin(path, output.path));
  const [earlier, after] = [await work.list(input), await listInput(input, host)];
  if (earlier.length === after.length && earlier.every((listed, index) => listed === after[index])) return undefined;
  const before = statusesOf(earlier);

  // Statuses catch an edit that was undone; hashes catch one within the same tick of the clock.
  for (const [path, status] of statusesOf(after)) {
    if (!isSameStatus(before.get(path), status) && !isOwn(path)) return host.paths.of(path);
  }
  const differences = diffFiles(inputs.files[input.name], await fingerprintFiles(work.task, input, after, host));
  return differences.find(({ path }) => !isOwn(host.paths.resolve(path)))?.path;
}

function statusesOf(listing: readonly ListedRoot[]): Map<string, FileStatus> {
  const files = listing.flatMap(({ entries }) => entries).filter(({ status }) => status.kind === 'file');
  return new Map(files.map(({ path, status }) => [path, status]));
}
