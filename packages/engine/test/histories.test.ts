import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graphs, steps } from './histories/arbitraries.ts';
import { World } from './histories/world.ts';

const numRuns = Number(process.env.TREADLE_HISTORIES ?? 150);
const seed = Number(process.env.TREADLE_SEED ?? 1);

test(`after each step of ${numRuns} random histories, outputs equal a clean build's and nothing ran needlessly`, {
  timeout: numRuns * 2000,
}, async () => {
  const outcomes = {};
  await fc.assert(
    fc.asyncProperty(graphs, steps, async (graph, history) => {
      const world = new World(graph);
      for (const step of [{ kind: 'nothing', goal: -1 }, ...history]) {
        world.apply(step);
        for (const outcome of await world.buildAndCheck(step)) outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      }
    }),
    { numRuns, seed },
  );
  // A generator that never reached one of these would prove nothing about it.
  expect(Object.keys(outcomes).sort()).toEqual(['executed', 'failed', 'from-cache', 'no-source', 'up-to-date']);
  if (process.env.TREADLE_HISTORIES) console.log(outcomes);
});
