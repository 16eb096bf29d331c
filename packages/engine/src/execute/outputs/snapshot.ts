import type { FileEntry, Task } from '@treadle/core';
import { isWithin } from '@treadle/core';
import { patternFilter, walk } from '@treadle/core/host';
import { knownStateOf, MISSING, stateOfEntry } from '../../files/file-state.ts';
import { entryAt, entryFinder } from '../../files/listing.ts';
import type { EngineHost } from '../../host/engine-host.ts';
import type { OutputRoot, OutputStates } from '../../model/task-outputs.ts';
import { capped, describeDifference } from '../inputs/compare.ts';

/** All that is at and under the outputs, by path, each folder before its content. */
export async function listOutputs(
  { task, host }: { readonly task: Task; readonly host: EngineHost },
  roots: readonly Pick<OutputRoot, 'kind' | 'path'>[],
): Promise<Map<string, FileEntry>> {
  const { fileSystem } = host;
  const found = new Map<string, FileEntry>();
  for (const { kind, path } of roots) {
    const root = await entryAt(fileSystem, path, kind === 'directory');
    if (!root) continue;
    found.set(path, root);
    if (kind === 'file' || root.status.kind !== 'directory') continue;
    // An output folder that holds the project holds its version control too, which is never the task's.
    const holdsProject = isWithin(path, task.project.layout.projectDirectory.path);
    const filters = holdsProject ? [patternFilter({}, host.compileGlobs)] : [];
    for (const entry of await walk(fileSystem, path, filters, { followLinks: false })) found.set(entry.path, entry);
  }
  return found;
}

/** Sentences about the recorded outputs that are no longer as the task left them. */
export async function describeOutputChanges(
  task: Task,
  recorded: OutputStates,
  roots: readonly OutputRoot[],
  { files, paths, hasher }: EngineHost,
): Promise<readonly string[]> {
  const folders = new Set(roots.filter(({ kind }) => kind === 'directory').map(({ path }) => path));
  return files.remember(`outputs\0${task.path}`, [recorded, ...folders], async (fileSystem) => {
    const reasons: string[] = [];
    const find = entryFinder(fileSystem);
    for (const [portable, state] of recorded) {
      const path = paths.resolve(portable);
      const entry = await find(path, folders.has(path));
      const now = entry ? (knownStateOf(entry, hasher) ?? (await stateOfEntry(entry, hasher))) : MISSING;
      if (now !== state) reasons.push(`Output ${describeDifference(portable, state, now)}`);
    }
    return capped(reasons, 'changes to its outputs');
  });
}
