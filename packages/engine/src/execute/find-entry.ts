import type { Manifest } from '../cache/entry-format.ts';
import type { LocalCache, OpenEntry } from '../cache/local-cache.ts';
import { describeFilesRead, describeSettingsRead } from './inputs/discovered.ts';
import type { OutOfDate } from './work.ts';

export interface FoundEntry extends OpenEntry {
  readonly isRemote: boolean;
}

/** Asks the local cache and then the remote one. If neither has an entry that fits, the task's reasons say so. */
export async function findEntry(key: string, cache: LocalCache, work: OutOfDate): Promise<FoundEntry | undefined> {
  const { task, run, reasons } = work;
  const open = async (isRemote: boolean): Promise<FoundEntry | undefined> => {
    const entry = await cache.open(key, task.path);
    // An entry may name a file that cannot even be looked at here.
    if (entry && (await fits(entry.manifest, work).catch(() => false))) return { ...entry, isRemote };
    entry?.close();
    return undefined;
  };

  const local = await open(false);
  if (local) return local;
  const remote = run.remoteCache;
  const answer = remote?.offBecause
    ? { trouble: remote.offBecause }
    : remote && (await work.waitWithoutWorker(remote.fetch(key, task.path)));
  const fetched = answer === 'hit' ? await open(true) : undefined;
  if (fetched) return fetched;
  if (typeof answer === 'string')
    reasons.push('Neither the local nor the remote build cache has an entry for these inputs.');
  else reasons.push('The build cache has no entry for these inputs.');
  if (typeof answer === 'object') reasons.push(`The remote build cache was not used: ${answer.trouble}`);
  return undefined;
}

/** What the actions read is known only once they have run, so it is in the entry instead of its key. */
async function fits({ audited, discovered }: Manifest, { task, host }: OutOfDate): Promise<boolean> {
  if (!audited && host.request.options.strict) return false;
  return (
    describeSettingsRead(discovered, task).length === 0 && (await describeFilesRead(discovered, host)).length === 0
  );
}
