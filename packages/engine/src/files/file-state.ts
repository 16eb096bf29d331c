import type { FileEntry } from '@treadle/core';
import type { FileHasher } from './file-hasher.ts';

/** A file's state is one string: its content, then ` x` if it is executable, then ` -> target` if it is a link. */
export const FOLDER = 'folder';
export const MISSING = 'missing';

export async function stateOfEntry(entry: FileEntry, hasher: FileHasher): Promise<string> {
  return knownStateOf(entry, hasher) ?? stateOfFile(entry, await hasher.hash(entry.path, entry.status));
}

/** The state, if the file need not be read for it. */
export function knownStateOf(entry: FileEntry, hasher: FileHasher): string | undefined {
  const { path, status } = entry;
  if (status.kind === 'directory') return FOLDER + targetOf(entry);
  // Reading a pipe or a device could block for ever.
  if (status.kind !== 'file') return status.kind + targetOf(entry);
  const hash = hasher.knownHash(path, status);
  return hash && stateOfFile(entry, hash);
}

export function stateOfFile(entry: FileEntry, hash: string): string {
  return `${hash}${entry.status.mode & 0o100 ? ' x' : ''}${targetOf(entry)}`;
}

function targetOf({ link }: FileEntry): string {
  return link ? ` -> ${link.target}` : '';
}

export function isFileState(state: string | undefined): boolean {
  return state !== undefined && state !== MISSING && state !== FOLDER && !state.startsWith(`${FOLDER} `);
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
