import { detectInputEdits } from './steps/detect-input-edits.ts';
import { fingerprintInputs } from './steps/fingerprint-inputs.ts';
import { routeByOutputs } from './steps/route-by-outputs.ts';
import { runActions } from './steps/run-actions.ts';
import { skipIdle } from './steps/skip-idle.ts';
import { skipUnwanted } from './steps/skip-unwanted.ts';
import { skipUpToDate } from './steps/skip-up-to-date.ts';
import { snapshotOutputs } from './steps/snapshot-outputs.ts';
import { startOverIfAsked } from './steps/start-over.ts';
import { useCache } from './steps/use-cache.ts';
import { validate } from './steps/validate.ts';
import type { Step, Work } from './work.ts';

const produceOutputs = skipUpToDate(
  useCache((produce) => startOverIfAsked(snapshotOutputs(produce)), detectInputEdits(runActions)),
);

/** All that happens to one task, from the outside in. */
export const executeTask: Step<Work> = skipUnwanted(
  skipIdle(validate(fingerprintInputs(routeByOutputs(produceOutputs, runActions)))),
);
