import { BuildError, type FileChange, type InputChanges } from '@treadle/core';
import { isFileState } from '../files/file-state.ts';
import { diffFiles } from './inputs/compare.ts';
import type { OutOfDate } from './work.ts';

/** Thrown through the actions of an incremental run that has turned out not to be enough. */
export class StartOver extends Error {}

export function inputChangesOf(
  { task, state, host, inputs, incrementalBase, reasons }: OutOfDate,
  filesRead: Set<string>,
): InputChanges {
  return {
    isIncremental: incrementalBase !== undefined,
    alsoRead(files) {
      for (const file of typeof files === 'string' ? [files] : files) filesRead.add(task.project.file(file).path);
    },
    explain: (reason) => void reasons.push(reason),
    startOver(reason) {
      if (!incrementalBase)
        throw new BuildError({
          code: 'not-incremental',
          message: `Task '${task.path}' cannot start over, because this run is not incremental.`,
        });
      reasons.push(reason);
      throw new StartOver();
    },
    of(source): FileChange[] {
      const input = state.inputs.fileInputs.find((other) => other.source === source || other.name === source);
      if (!input?.allowsIncrementalRun) {
        throw new BuildError({
          code: 'not-incremental',
          message: `Task '${task.path}' asks for the changes to ${input ? `input '${input.name}'` : 'something'}, which is not an incremental input.`,
          hint: 'Mark the property @Incremental, or call .incremental() on the input.',
        });
      }
      return diffFiles(incrementalBase?.inputs.files[input.name], inputs.files[input.name])
        .filter(({ before, after }) => isFileState(before) || isFileState(after))
        .map(({ path, relativePath, before, after }): FileChange => {
          const type = !isFileState(after) ? 'removed' : isFileState(before) ? 'changed' : 'added';
          return { type, file: task.project.file(host.paths.resolve(path)), relativePath };
        })
        .sort((a, b) => Number(b.type === 'removed') - Number(a.type === 'removed'));
    },
  };
}
