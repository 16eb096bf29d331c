import { inMeasuringOrder } from '../cases.js';
import { measureFloor } from '../floors/floors.js';
import { formatSample, progress } from '../report/format.js';
import { isInterrupted } from '../system/commands.js';
import { measureCase } from './measure-case.js';
import { differences } from './outputs.js';
import { takeTurns } from './take-turns.js';
import { WorkingCopy } from './working-copy.js';

/**
 * @typedef {object} Results
 * @property {Map<string, Record<string, number[]>>} samples By case, then by tool or `floor`.
 * @property {{ name: string, files: number }[]} agreements Each comparison of outputs that found no difference.
 * @property {string[]} failures
 */

/**
 * Measures each case with all its tools, which take turns. A tool that fails loses the rest of this build's cases, and
 * the others go on.
 *
 * @param {import('../plan.js').Step} step
 * @param {import('../layout.js').Layout} layout
 * @param {Results} results
 */
export async function measureBuild({ build, cases, tools }, layout, results) {
  const references = new Map();
  const compare = (name, tool, digests) => {
    const reference = references.get(name);
    if (!reference) return references.set(name, { tool, digests });
    const found = differences(reference.digests, digests);
    if (found.length === 0) return results.agreements.push({ name, files: digests.size });
    const examples = found.slice(0, 3).join('; ');
    results.failures.push(
      `${name}: ${found.length} outputs of ${tool.title} are not ${reference.tool.title}'s: ${examples}`,
    );
  };

  const copies = tools.map((tool) => new WorkingCopy(tool, build, layout.copyOf(build, tool.name)));
  const failed = new Set();
  const fail = (name, copy, error) => {
    if (isInterrupted()) throw error;
    progress(`${name}, ${copy.tool.title}: FAILED. ${error.message}`);
    results.failures.push(`${name}, ${copy.tool.title}: ${error.message.split('\n')[0]}`);
    failed.add(copy);
  };
  const record = ({ name, unit }, key, title, samples) => {
    progress(`${name}, ${title}: ${samples.map((sample) => formatSample(sample, unit)).join(', ')}`);
    results.samples.get(name)[key] = samples;
  };

  async function* measureTool(copy, benchmarkCase) {
    try {
      const { samples, digests } = yield* measureCase(copy, benchmarkCase);
      record(benchmarkCase, copy.tool.name, copy.tool.title, samples);
      compare(benchmarkCase.name, copy.tool, digests);
    } catch (error) {
      fail(benchmarkCase.name, copy, error);
    }
  }
  async function* measureItsFloor(benchmarkCase) {
    const folders = { sources: copies[0].folder, scratch: layout.floorClasses };
    record(benchmarkCase, 'floor', 'floor', yield* measureFloor(benchmarkCase, folders));
  }

  let stopFailure;
  try {
    for (const copy of copies) await copy.prepare().catch((error) => fail(build.name, copy, error));
    for (const benchmarkCase of inMeasuringOrder(cases)) {
      const taking = copies.filter((copy) => benchmarkCase.tools.includes(copy.tool.name) && !failed.has(copy));
      const floors = benchmarkCase.floor ? [measureItsFloor(benchmarkCase)] : [];
      await takeTurns([...floors, ...taking.map((copy) => measureTool(copy, benchmarkCase))]);
    }
  } finally {
    const stops = await Promise.allSettled(copies.map((copy) => copy.stopDaemon()));
    stopFailure = stops.find(({ status }) => status === 'rejected');
  }
  // A daemon left alive would be taken for that of the next build.
  if (stopFailure) throw stopFailure.reason;
}
