import type { FileEntry } from '@treadle/core';
import type { FileHasher } from './file-hasher.ts';

/** A file's state is one string: its content, then ` x` if it is executable, then ` -> target` if it is a link. */
export const FOLDER = 'folder';
export const MISSING = 'missing';

export async function stateOfEntry({ path, status, link }: FileEntry, hasher: FileHasher): Promise<string> {
  const target = link ? ` -> ${link.target}` : '';
  if (status.kind === 'directory') return FOLDER + target;
  // Reading a pipe or a device could block for ever.
  if (status.kind !== 'file') return status.kind + target;
  return `${await hasher.hash(path, status)}${status.mode & 0o100 ? ' x' : ''}${target}`;
}

export function isFileState(state: string | undefined): boolean {
  return state !== undefined && state !== MISSING && state.split(' ', 1)[0] !== FOLDER;
}

/** Says how a state changed, as the end of a sentence about the file. */
export function describeChange(before: string = MISSING, after: string = MISSING): string {
  if (before === MISSING) return 'was added';
  if (after === MISSING) return 'was removed';
  const [[old, oldTarget], [now, target]] = [splitState(before), splitState(after)];
  if (oldTarget !== target) return target === undefined ? 'is no longer a link' : `now links to '${target}'`;
  if (now === `${old} x`) return 'became executable';
  return old === `${now} x` ? 'is no longer executable' : 'changed';
}

function splitState(state: string): [content: string, target: string | undefined] {
  const cut = state.indexOf(' -> ');
  return cut < 0 ? [state, undefined] : [state.slice(0, cut), state.slice(cut + 4)];
}
