import type { Trial } from './trial.ts';

/**
 * Edits a file, removes it and puts it back, and returns whether the task took notice. Only a forced run can tell
 * whether it was right not to: `--strict` does not see what a process reads.
 */
export async function checkFile(trial: Trial, name: string, reproducible: boolean): Promise<boolean> {
  const { build } = trial;
  const content = build.readBytes(name);
  const { mode } = build.fs.statSync(build.path(name));

  // A further line end leaves most kinds of file valid.
  build.write({ [name]: Buffer.concat([content, Buffer.from('\n')]) });
  const noticedEdit = await checkReaction(trial, `'${name}' was edited`, reproducible);
  build.remove(name);
  const noticedRemoval = await checkReaction(trial, `'${name}' was removed`, reproducible);
  build.write({ [name]: content }).fs.chmodSync(build.path(name), mode);
  await trial.run(`after '${name}' was removed and put back`);
  return noticedEdit || noticedRemoval;
}

/** For a change that the test has just made, and knows to matter. */
export async function checkChange(trial: Trial, name: string, reproducible: boolean): Promise<void> {
  const { faults } = trial.subject;
  const change = `the change '${name}'`;
  const { outcome } = await trial.run(`after ${change}`);
  if (outcome === 'up-to-date') throw faults.missedChange(name);
  if (outcome === 'executed' && reproducible) await checkFreshness(trial, change);
}

async function checkReaction(trial: Trial, change: string, reproducible: boolean): Promise<boolean> {
  const { path, faults } = trial.subject;
  // A build that fails over the change has noticed it.
  const outcome = (await trial.attempt()).result.outcomes[path];
  if (outcome === 'executed' && reproducible) await checkFreshness(trial, change);
  if (outcome !== 'up-to-date') return true;

  const { result, changed } = await trial.force();
  if (result.outcomes[path] === 'failed') throw faults.missedFile(change);
  if (reproducible && changed.length > 0) throw faults.missedFile(change, changed);
  return false;
}

/** The run that has just ended may have been incremental. */
async function checkFreshness(trial: Trial, change: string): Promise<void> {
  const { path, faults } = trial.subject;
  const { result, report, changed } = await trial.force();
  if (result.outcomes[path] === 'failed')
    throw faults.failed(`only when the task is forced to run after ${change}`, report);
  if (changed.length > 0) throw faults.staleOutputs(change, changed);
}
