import { read } from '@treadle/core/host';
import { Ledger } from '../../state/ledger.ts';
import { removeStaleOutputs } from '../outputs/remove-stale.ts';
import type { Step, Work } from '../work.ts';

/** Answers for a task with nothing to do: one without actions, or one whose sources are empty. */
export function skipIdle(next: Step<Work>): Step<Work> {
  return async (work) => {
    const { node, state, reasons, run } = work;
    if (state.actions.length === 0) {
      const executed = [...node.dependencies].find((other) => run.outcomes.get(other) === 'executed');
      reasons.push(
        `It has no actions, and ${executed ? `'${executed.task.path}' ran` : 'none of its dependencies ran'}.`,
      );
      await discardEarlierOutputs(work);
      return { outcome: executed ? 'executed' : 'up-to-date' };
    }
    if (await hasEmptySources(work)) {
      const places = await placesOfSources(work);
      reasons.push(`It has no source files${places.length > 0 ? ` in ${places.join(', ')}` : ''}.`);
      await discardEarlierOutputs(work);
      return { outcome: 'no-source' };
    }
    return next(work);
  };
}

async function hasEmptySources({ state, list }: Work): Promise<boolean> {
  const sources = state.inputs.fileInputs.filter((input) => input.skipsWhenEmpty);
  for (const input of sources) {
    // A source that was never set is an error, which the next step reports.
    if (!input.isOptional && read(input.source) === undefined) return false;
    const listing = await list(input);
    if (listing.some(({ entries }) => entries.some(({ status }) => status.kind !== 'directory'))) return false;
  }
  return sources.length > 0;
}

async function placesOfSources({ state, list, host }: Work): Promise<string[]> {
  const listings = await Promise.all(state.inputs.fileInputs.filter((input) => input.skipsWhenEmpty).map(list));
  return [...new Set(listings.flat().map(({ root }) => `'${host.paths.of(root.path)}'`))];
}

async function discardEarlierOutputs(work: Work): Promise<void> {
  const { task, node, state, host, run } = work;
  if (state.outputs.declared.length === 0) return;
  // Sources that are empty only because the task that writes them has not run yet are a missing dependency.
  for (const input of state.inputs.fileInputs) {
    if (input.skipsWhenEmpty) run.claims.claimReads(node, input, await work.list(input));
  }
  const ledger = new Ledger(task, host);
  const record = await ledger.read();
  await run.history.forget(task.path);
  if (record.created.size === 0 && !record.unfinished) return;
  const places = [...record.created.keys(), ...(record.unfinished?.roots.map(({ path }) => path) ?? [])];
  await run.outputLocks.hold(places, work.waitWithoutWorker, async () => {
    const stay = await removeStaleOutputs(work, ledger, record);
    await ledger.write({ created: new Map([...stay].map((folder) => [folder, undefined])) });
  });
}
