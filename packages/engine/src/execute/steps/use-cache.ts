import { isWithin } from '@treadle/core';
import { revealsValue } from '@treadle/core/host';
import { cacheKeyOf, DamagedEntry } from '../../cache/entry-format.ts';
import { packEntry } from '../../cache/pack-entry.ts';
import { secretsIn } from '../../cache/remote/remote-config.ts';
import { unpackEntry } from '../../cache/unpack-entry.ts';
import type { Produced, Snapshotted } from '../../model/task-outputs.ts';
import { errorMessage } from '../../system/errors.ts';
import { findEntry } from '../find-entry.ts';
import { hasScriptActions } from '../inputs/implementation.ts';
import type { OutOfDate, Step } from '../work.ts';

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
    const entry = work.forcedBy ? undefined : await findEntry(key, run.cache, work);
    let current = work;
    if (entry) {
      // A restore starts from nothing, so there is nothing left to build on if it fails.
      current = { ...work, incrementalBase: undefined };
      try {
        const result = await snapshotAround(() => unpackEntry(entry, work.outputs, host))(current);
        if (Number.isFinite(entry.manifest.actionsMs)) work.findings.cachedRunMs = entry.manifest.actionsMs;
        reasons.push(`Its outputs were in the ${entry.isRemote ? 'remote ' : ''}build cache.`);
        for (const warning of result.warnings) host.log('warn', warning, task);
        return result;
      } catch (error) {
        if (entry.isRemote)
          reasons.push(`The remote build cache was not used: ${run.remoteCache?.refuse(task.path, error)}`);
        else task.logger.warn(`Running the task, as its cache entry could not be used: ${errorMessage(error)}`);
        if (error instanceof DamagedEntry) await run.cache.remove(key);
      } finally {
        entry.close();
      }
    }

    const result = await execute(current);
    const unstorable = reasonNotToStore(work, result);
    if (unstorable) reasons.push(`It was not stored in the build cache: ${unstorable}`);
    else if (await run.cache.store(key, task.path, () => packEntry(key, result, work.outputs, host))) {
      const unpushable = await run.remoteCache?.push(key, task.path);
      if (unpushable) reasons.push(`It was not pushed to the remote build cache: ${unpushable}`);
    }
    return result;
  };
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

function reasonNotToStore({ host, outputs }: OutOfDate, result: Snapshotted): string | undefined {
  if (result.foreignPath) return `'${result.foreignPath}' is among its outputs, but it did not write it.`;
  if (result.tainted) return result.tainted;
  const holdsSecret = (text: string): boolean =>
    [...host.scopes.secrets.values, ...secretsIn(host.request.environment)].some((secret) =>
      revealsValue(text, secret),
    );
  if (result.warnings.some(holdsSecret)) return 'one of its warnings holds a secret.';
  if (outputs.some((a) => outputs.some((b) => a !== b && isWithin(a.path, b.path)))) {
    return 'one of its outputs lies inside another.';
  }
  for (const [path, state] of result.outputs) {
    if (state === 'other') return `'${path}' is neither a file, a folder nor a link.`;
    if (state.startsWith(`link -> ${host.paths.root}`))
      return `'${path}' links into this checkout by an absolute path.`;
  }
  return undefined;
}
