import { BuildError, type FileChange, type InputChanges } from '@treadle/core';
import { diffFiles } from '../fingerprint/compare.ts';
import { isFileState } from '../fingerprint/file-state.ts';
import type { OutOfDate } from './work.ts';

export function inputChangesOf({ task, state, host, inputs, incrementalBase }: OutOfDate): InputChanges {
  return {
    isIncremental: incrementalBase !== undefined,
    of(source): FileChange[] {
      const input = state.inputs.fileInputs.find((other) => other.source === source || other.name === source);
      if (!input?.isIncremental) {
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
