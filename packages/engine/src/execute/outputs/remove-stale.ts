import { dirname, join } from 'node:path';
import type { FileEntry } from '@treadle/core';
import { isWithin } from '@treadle/core';
import { stateOfEntry } from '../../files/file-state.ts';
import { entryFinder } from '../../files/listing.ts';
import { fileNameOf, makeStateDirectory } from '../../files/state-file.ts';
import type { Ledger, LedgerRecord } from '../../state/ledger.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import type { Work } from '../work.ts';
import { listOutputs } from './snapshot.ts';

/**
 * Removes what the task created earlier, so that it starts as in a clean build. A file that may hold someone's work
 * is moved into `.treadle` instead. Returns the task's folders that stay, because files of others are in them
 * or they are `kept`.
 */
export async function removeStaleOutputs(
  work: Work,
  ledger: Ledger,
  record: LedgerRecord,
  kept: readonly string[] = [],
): Promise<Set<string>> {
  const { task, host, run } = work;
  const { fileSystem } = host;
  const doubtful = await leftByCrash(work, record);
  const realFolders = new Map<string, boolean>();
  const stay = new Set<string>();
  const aside: FileEntry[] = [];
  const asideFolder = join(host.stateDirectory, 'set-aside', fileNameOf(task.path));

  /** A folder of the task's that has been replaced by a link leads to files that the task did not create. */
  async function isBehindLink(path: string): Promise<boolean> {
    for (const folder of selfAndAncestors(dirname(path))) {
      if (!record.created.has(folder)) return false;
      if (!realFolders.has(folder)) realFolders.set(folder, (await fileSystem.lstat(folder))?.kind === 'directory');
      if (!realFolders.get(folder)) return true;
    }
    return false;
  }

  const folders: string[] = [];
  const find = entryFinder(fileSystem);
  for (const path of new Set([...record.created.keys(), ...doubtful])) {
    const entry = await find(path);
    if (!entry || run.claims.isClaimedByOther(path, work.node) || (await isBehindLink(path))) continue;
    const state = record.created.get(path);
    if (entry.status.kind === 'directory') folders.push(path);
    else if (!record.created.has(path)) aside.push(entry);
    else if (ledger.isInBuildDirectory(path)) await fileSystem.remove(path);
    else if (state !== (await stateOfEntry(entry, host.hasher))) aside.push(entry);
    else if (record.isShared) await setAside(work, entry, asideFolder);
    else await fileSystem.remove(path);
  }

  if (aside.length > 0) {
    for (const entry of aside) await setAside(work, entry, asideFolder);
    const level = aside.every(({ path }) => ledger.isInBuildDirectory(path)) ? 'info' : 'warn';
    const more = aside.length > 1 ? ` and ${aside.length - 1} more` : '';
    task.logger[level](
      `Moved '${host.paths.of((aside[0] as FileEntry).path)}'${more} to '${host.paths.of(asideFolder)}':`,
      'it is among the outputs of this task, but is not known to be as the task left it.',
    );
  }

  for (const folder of folders.sort().reverse()) {
    if (!kept.includes(folder) && (await fileSystem.list(folder)).length === 0) await fileSystem.remove(folder);
    else stay.add(folder);
  }
  return stay;
}

async function leftByCrash(work: Work, { unfinished }: LedgerRecord): Promise<string[]> {
  if (!unfinished) return [];
  const others = new Set(unfinished.others);
  return [...(await listOutputs(work, unfinished.roots)).keys()].filter((path) => !others.has(path));
}

async function setAside({ host }: Work, { path, link }: FileEntry, asideFolder: string): Promise<void> {
  const { fileSystem } = host;
  const name = isWithin(host.paths.root, path) ? host.paths.of(path) : path.replace(':', '');
  const target = join(asideFolder, name);
  await makeStateDirectory(fileSystem, dirname(target));
  await fileSystem.remove(target);
  await fileSystem.rename(path, target).catch(async () => {
    // It may be on another disk.
    await (link ? fileSystem.makeLink(target, link.target) : fileSystem.copy(path, target));
    await fileSystem.remove(path);
  });
}
