import { isFileState } from '../../files/file-state.ts';
import type { OutputStates, Snapshotted } from '../../model/task-outputs.ts';
import type { PastRun } from '../../state/history.ts';
import { Ledger } from '../../state/ledger.ts';
import { errorMessage } from '../../system/errors.ts';
import { type WrittenFiles, withFolders } from '../conflicts/claims.ts';
import { changedKeys, describeFileChanges, describeSetupChanges, diffFiles, keepsOrder } from '../inputs/compare.ts';
import { describeFilesRead, describeSettingsRead } from '../inputs/discovered.ts';
import { describeOutputChanges } from '../outputs/snapshot.ts';
import type { Fingerprinted, OutOfDate, Step } from '../work.ts';

/** Skips a task whose inputs and outputs are as its last run left them. Otherwise it records the new run. */
export function skipUpToDate(next: Step<OutOfDate, Snapshotted>): Step<Fingerprinted> {
  return async (work) => {
    const { task, run, reasons, inputs } = work;
    const past = await run.history.read(task.path);
    const forced = await reasonToForce(work);
    let incrementalBase: PastRun | undefined;

    if (forced) reasons.push(forced);
    else if (!past) reasons.push('There is no record of an earlier run.');
    else if ('invalid' in past) reasons.push(past.invalid);
    else {
      const changedFiles = changedKeys(past.inputs.files, inputs.files, ({ hash }) => hash);
      const otherChanges = await describeOtherChanges(work, past);
      if (changedFiles.length === 0 && otherChanges.length === 0) {
        claim(work, past.outputs);
        await new Ledger(task, work.host).restoreCopy(work.outputs);
        reasons.push('Its code, inputs and outputs are unchanged.');
        return { outcome: 'up-to-date' };
      }
      for (const name of changedFiles) {
        reasons.push(...describeFileChanges(name, past.inputs.files[name], inputs.files[name]));
      }
      reasons.push(...otherChanges);
      if (otherChanges.length === 0 && changedFiles.every((name) => isIncrementalChange(work, past, name))) {
        incrementalBase = past;
      }
    }

    // From here on a crash leaves half-written outputs, which must not pass as current.
    await run.history.invalidate(task.path, 'Its last run failed or was stopped.');
    const result = await next({ ...work, incrementalBase, forcedBy: forced });
    claim(work, result.outputs);
    const { outputs, discovered, audited, tainted } = result;
    await run.history
      .record(
        task.path,
        tainted ? { invalid: `During its last run, ${tainted}` } : { inputs, outputs, discovered, audited },
      )
      .catch((error) =>
        task.logger.warn(`The task will run again, as its record was not saved: ${errorMessage(error)}`),
      );
    return result;
  };
}

async function reasonToForce({ state, ask, forcedBy }: Fingerprinted): Promise<string | undefined> {
  if (forcedBy) return forcedBy;
  for (const predicate of state.outputs.upToDatePredicates) {
    if (!(await ask(predicate))) return 'Its upToDateWhen condition is false.';
  }
  return undefined;
}

async function describeOtherChanges({ task, inputs, outputs, host }: Fingerprinted, past: PastRun): Promise<string[]> {
  const setup = describeSetupChanges(past.inputs, inputs);
  // A setting that the action reads is usually behind a declared input too, which says more.
  const settings = setup.length > 0 ? [] : describeSettingsRead(past.discovered, task);
  return [
    ...setup,
    ...settings,
    ...(await describeFilesRead(past.discovered, host)),
    ...(await describeOutputChanges(task, past.outputs, outputs, host)),
    ...(host.request.options.strict && !past.audited ? ['It has not run under --strict before.'] : []),
  ];
}

/** An action is told only of files. If a folder came or went on its own, or the order changed, it starts afresh. */
function isIncrementalChange({ state, inputs }: Fingerprinted, past: PastRun, name: string): boolean {
  const [before, after] = [past.inputs.files[name], inputs.files[name]];
  if (!before || !state.inputs.fileInputs.find((input) => input.name === name)?.allowsIncrementalRun?.()) return false;
  if (!keepsOrder(before, after)) return false;
  return diffFiles(before, after).some((change) => isFileState(change.before) || isFileState(change.after));
}

const writtenFiles = new WeakMap<OutputStates, WrittenFiles>();

function claim({ node, run, host }: Fingerprinted, outputs: OutputStates): void {
  const files =
    writtenFiles.get(outputs) ??
    withFolders(outputs.filter(([, state]) => isFileState(state)).map(([path]) => host.paths.resolve(path)));
  writtenFiles.set(outputs, files);
  run.claims.claimWrites(node, files);
}
