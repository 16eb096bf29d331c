import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const WINDOW_MS = 100;
const MOST_WINDOWS = 30;
/** Of one core. The system counts in ticks of about 10 ms. */
const QUIET_SHARE = 0.2;

/**
 * Advances each series by one step in turn until all have ended, so that a machine whose speed drifts treats them alike.
 *
 * @param {AsyncGenerator[]} series
 */
export async function takeTurns(series) {
  const unfinished = new Set(series);
  while (unfinished.size > 0) {
    for (const each of unfinished) {
      await waitForQuiet();
      if ((await each.next()).done) unfinished.delete(each);
    }
  }
}

/** A daemon goes on working after its build, and the next tool must not pay for that. */
async function waitForQuiet() {
  for (let window = 0; window < MOST_WINDOWS; window++) {
    const before = busyMilliseconds();
    await sleep(WINDOW_MS);
    if (busyMilliseconds() - before <= WINDOW_MS * QUIET_SHARE) return;
  }
}

const busyMilliseconds = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
