import type { TaskResult } from '../model/build-result.ts';
import { takeSnapshot } from './snapshot.ts';
import type { Trial } from './trial.ts';

/** Runs the task twice, and returns the first result. */
export async function checkUpToDate(trial: Trial): Promise<TaskResult> {
  const { faults } = trial.subject;
  const first = await trial.run('on its first run');
  const hasNoActions = first.reasons.some((reason) => reason.startsWith('It has no actions'));
  if (first.outcome !== 'executed' || hasNoActions) throw faults.idle(first.outcome, first.reasons);
  const second = await trial.run('on its second run');
  if (second.outcome !== 'up-to-date')
    throw faults.notUpToDate(second.reasons.filter((reason) => !isAboutCache(reason)));
  return first;
}

export async function checkReproducible(trial: Trial): Promise<void> {
  const { faults } = trial.subject;
  const { succeeded, report, changed } = await trial.force();
  if (!succeeded) throw faults.failed('when the task is forced to run again', report);
  if (changed.length > 0) throw faults.notReproducible(changed);
}

/** `elsewhere` has the same sources and the same cache as the run that gave `first`. */
export async function checkRestored(elsewhere: Trial, first: TaskResult, reproducible: boolean): Promise<void> {
  const { build, subject } = elsewhere;
  const { faults } = subject;
  const refusals = first.reasons.filter((reason) => /^It (is not cached|was not stored)/.test(reason));
  if (refusals.length > 0) throw faults.notCacheable(refusals);
  const { outcome, reasons } = await elsewhere.run('in another folder');
  if (outcome !== 'from-cache') throw faults.notRestored(reasons.filter(isAboutCache));
  if (!reproducible) return;

  const restored = takeSnapshot(build);
  const { succeeded, report, changed } = await elsewhere.force();
  if (!succeeded) throw faults.failed('when the task is forced to run in another folder', report);
  // A file that is only renamed, such as one named after the time, is no undeclared output.
  const missing = changed.every((name) => build.exists(name)) ? changed.filter((name) => !restored.has(name)) : [];
  const withPath = changed.filter((name) => build.exists(name) && build.readBytes(name).includes(build.root));
  if (missing.length > 0) throw faults.undeclaredOutputs(missing);
  if (withPath.length > 0) throw faults.writesItsFolder(withPath);
  if (changed.length > 0) throw faults.notReproducible(changed);
}

function isAboutCache(reason: string): boolean {
  return /^(It is not cached|It was not stored|The build cache|Its outputs were in)/.test(reason);
}
