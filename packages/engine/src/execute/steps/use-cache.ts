import { DamagedEntry, type Manifest } from '../../cache/entry-format.ts';
import { packEntry, reasonNotToPack } from '../../cache/pack-entry.ts';
import { unpackEntry } from '../../cache/unpack-entry.ts';
import { describeFilesRead, describeSettingsRead } from '../../fingerprint/discovered.ts';
import { cacheKeyOf } from '../../fingerprint/fingerprint.ts';
import { hasScriptActions } from '../../fingerprint/implementation.ts';
import { errorMessage } from '../../host/file-system.ts';
import type { OutOfDate, Produced, Snapshotted, Step } from '../work.ts';

type Producer = Step<OutOfDate, Produced>;

/**
 * Restores the outputs from the build cache, or else runs the actions and stores what they wrote.
 * Trouble with the cache costs a warning, never the build.
 */
export function useCache(
  snapshotAround: (produce: Producer) => Step<OutOfDate, Snapshotted>,
  runActions: Producer,
): Step<OutOfDate, Snapshotted> {
  const execute = snapshotAround(runActions);
  return async (work) => {
    const { task, run, host, reasons } = work;
    const uncacheable = await reasonNotToCache(work);
    if (uncacheable || !run.cache) {
      reasons.push(`It is not cached: ${uncacheable ?? 'the build cache is off.'}`);
      return execute(work);
    }

    const key = cacheKeyOf(task.path, work.inputs);
    const entry = work.forcedBy ? undefined : await run.cache.open(key, task.path);
    let current = work;
    if (entry && (await fits(entry.manifest, work))) {
      // A restore starts from nothing, so there is nothing left to build on if it fails.
      current = { ...work, incrementalBase: undefined };
      try {
        const result = await snapshotAround((restored) => unpackEntry(entry, restored))(current);
        reasons.push('Its outputs were in the build cache.');
        for (const warning of result.warnings) host.log('warn', warning, task);
        return result;
      } catch (error) {
        task.logger.warn(`Running the task, as its cache entry could not be used: ${errorMessage(error)}`);
        if (error instanceof DamagedEntry) await run.cache.remove(key);
      } finally {
        entry.close();
      }
    } else {
      entry?.close();
      if (!work.forcedBy) reasons.push('The build cache has no entry for these inputs.');
    }

    const result = await execute(current);
    const unstorable = reasonNotToStore(work, result);
    if (unstorable) reasons.push(`It was not stored in the build cache: ${unstorable}`);
    else await run.cache.store(key, task.path, () => packEntry(key, work, result));
    return result;
  };
}

/** What the actions read is known only once they have run, so it is in the entry instead of its key. */
async function fits({ audited, discovered }: Manifest, { task, host }: OutOfDate): Promise<boolean> {
  if (!audited && host.request.options.strict) return false;
  return (
    describeSettingsRead(discovered, task).length === 0 && (await describeFilesRead(discovered, host)).length === 0
  );
}

async function reasonNotToCache({ task, state, ask }: OutOfDate): Promise<string | undefined> {
  const { cachePredicates } = state.outputs;
  for (const predicate of cachePredicates) {
    if (!(await ask(predicate))) return 'its cacheIf condition is false.';
  }
  if (cachePredicates.length > 0) return undefined;
  if (!state.isCacheableType) return 'it is not a @CacheableTask, and has no outputs.cacheIf(…).';
  // The class vouches for its own action only.
  return hasScriptActions(task) ? 'doFirst or doLast added an action, and it has no outputs.cacheIf(…).' : undefined;
}

function reasonNotToStore(work: OutOfDate, result: Snapshotted): string | undefined {
  if (result.foreignPath) return `'${result.foreignPath}' is among its outputs, but it did not write it.`;
  return result.tainted ?? reasonNotToPack(work, result);
}
