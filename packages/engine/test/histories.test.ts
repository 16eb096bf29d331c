import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { graphs, steps } from './histories/arbitraries.ts';
import { World } from './histories/world.ts';

const numRuns = Number(process.env.TREADLE_HISTORIES ?? 150);
const seed = Number(process.env.TREADLE_SEED ?? 1);

test.each([
  ['each build on its own', false],
  ['with the memory of a daemon', true],
])(
  `after each step of ${numRuns} random histories, outputs equal a clean build's and nothing ran needlessly: %s`,
  {
    timeout: numRuns * 2000,
  },
  async (_name, remembers) => {
    // The clock either stands still, so that edits leave stamps as they are, or jumps, so that stamps are trusted.
    vi.useFakeTimers({ toFake: ['Date'], now: 1_700_000_000_123 });
    onTestFinished(() => void vi.useRealTimers());
    const passTime = (passes) => vi.setSystemTime(Date.now() + (passes ? 10_000 : 0));
    const outcomes = {};
    await fc.assert(
      fc.asyncProperty(graphs, steps, fc.infiniteStream(fc.boolean()), async (graph, history, pauses) => {
        const world = new World(graph, { remembers });
        for (const step of [{ kind: 'nothing', goal: -1 }, ...history]) {
          passTime(pauses.next().value);
          world.apply(step);
          passTime(pauses.next().value);
          for (const outcome of await world.buildAndCheck(step)) outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
        }
      }),
      { numRuns, seed },
    );
    // A generator that never reached one of these would prove nothing about it.
    expect(Object.keys(outcomes).sort()).toEqual(['executed', 'failed', 'from-cache', 'no-source', 'up-to-date']);
    if (process.env.TREADLE_HISTORIES) console.log(outcomes);
  },
);
