import { basename } from 'node:path';
import { hashText } from '@treadle/engine';
import type { Folder } from '../folders/folder.ts';
import { walk } from '../folders/tree.ts';

/** What each file and link of a build holds, by name. */
export type Snapshot = ReadonlyMap<string, string>;

export function takeSnapshot(folder: Folder): Snapshot {
  const snapshot = new Map<string, string>();
  for (const [name, status] of walk(folder.fs, folder.root, (name) => basename(name) === 'node_modules')) {
    if (status.isFile()) snapshot.set(name, `${status.mode & 0o100} ${hashText(folder.readBytes(name))}`);
    else if (status.isSymbolicLink()) snapshot.set(name, folder.fs.readlinkSync(folder.path(name)));
  }
  return snapshot;
}

/** The names that only one of the two has, or that hold something else in each. */
export function differences(first: Snapshot, second: Snapshot): string[] {
  return [...new Set([...first.keys(), ...second.keys()])].filter((name) => first.get(name) !== second.get(name));
}
