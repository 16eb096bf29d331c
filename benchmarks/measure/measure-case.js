import { ok } from 'node:assert';
import { differences } from './outputs.js';

// Alike for all tools, so that their classes can be compared, and new in each run, since --dir keeps the caches.
const RUN_ID = Date.now().toString(36);

/**
 * Pauses after each build, for the other tools to have their turn.
 *
 * @param {import('./working-copy.js').WorkingCopy} copy
 * @param {import('../cases.js').Case} benchmarkCase
 * @returns {AsyncGenerator<void, { samples: number[], digests: import('./outputs.js').Digests }>}
 */
export async function* measureCase(copy, { kind, scenario, warmUps, runs }) {
  let count = 0;
  const sample = () => scenario.sample(copy, `Edit_${RUN_ID}_${kind}_${count++}_`);
  const daemonPid = async () => (scenario.restartsDaemon ? undefined : copy.daemonPid());
  const startsWithoutOutputs = ['first', 'clean', 'cached'].includes(kind);
  try {
    await scenario.setUp?.(copy);
    for (let index = 0; index < warmUps; index++) {
      yield;
      await sample();
    }

    const warmDaemon = await daemonPid();
    const samples = [];
    let digests;
    for (let index = 0; index < runs; index++) {
      yield;
      samples.push(await sample());
      if (!startsWithoutOutputs) continue;
      const made = copy.digests();
      const changed = differences(digests ?? made, made);
      ok(changed.length === 0, `Two builds of the same sources disagree: ${changed[0]}.`);
      digests = made;
    }
    ok((await daemonPid()) === warmDaemon, 'The warm daemon was replaced while it was measured.');
    return { samples, digests: digests ?? copy.digests() };
  } finally {
    copy.undoEdits();
  }
}
