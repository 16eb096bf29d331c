import type { Fingerprinted, Step } from '../work.ts';

/** A task without outputs always runs, and leaves nothing to record. One with outputs gets them to itself. */
export function routeByOutputs(
  withOutputs: Step<Fingerprinted>,
  withoutOutputs: Step<Fingerprinted>,
): Step<Fingerprinted> {
  return (work) => {
    if (work.outputs.length === 0) {
      work.reasons.push('It declares no outputs, so it always runs.');
      return withoutOutputs(work);
    }
    const paths = work.outputs.map(({ path }) => path);
    return work.run.outputLocks.hold(paths, work.waitWithoutWorker, () => withOutputs(work));
  };
}
