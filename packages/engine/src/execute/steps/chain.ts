import type { Step, Work } from '../work.ts';
import { detectInputEdits } from './detect-input-edits.ts';
import { fingerprintInputs } from './fingerprint-inputs.ts';
import { routeByOutputs } from './route-by-outputs.ts';
import { runActions } from './run-actions.ts';
import { skipIdle } from './skip-idle.ts';
import { skipUnwanted } from './skip-unwanted.ts';
import { skipUpToDate } from './skip-up-to-date.ts';
import { snapshotOutputs } from './snapshot-outputs.ts';
import { startOverIfAsked } from './start-over.ts';
import { useCache } from './use-cache.ts';
import { validate } from './validate.ts';

const produceOutputs = skipUpToDate(
  useCache((produce) => startOverIfAsked(snapshotOutputs(produce)), detectInputEdits(runActions)),
);

/** All that happens to one task, from the outside in. */
export const executeTask: Step<Work> = skipUnwanted(
  skipIdle(validate(fingerprintInputs(routeByOutputs(produceOutputs, runActions)))),
);
