import { inMeasuringOrder } from '../cases.js';
import { formatSample, progress } from '../report/format.js';
import { isInterrupted } from '../system/commands.js';
import { measureCase } from './measure-case.js';
import { differences } from './outputs.js';
import { WorkingCopy } from './working-copy.js';

/**
 * @typedef {object} Results
 * @property {Map<string, Record<string, number[]>>} samples By case, then by tool or `floor`.
 * @property {{ name: string, files: number }[]} agreements Each comparison of outputs that found no difference.
 * @property {string[]} failures
 */

/**
 * Measures one tool after another, so that only one daemon is alive. A tool that fails loses the rest of this build's
 * cases, and the others go on.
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

  for (const tool of tools) {
    const copy = new WorkingCopy(tool, build, layout.copyOf(build, tool.name));
    let current = build.name;
    try {
      await copy.stopDaemon();
      await build.install?.(copy.folder);
      await tool.prime?.(copy.folder, build);
      for (const benchmarkCase of inMeasuringOrder(cases).filter((each) => each.tools.includes(tool.name))) {
        const { name, unit } = benchmarkCase;
        current = name;
        const { samples, digests } = await measureCase(copy, benchmarkCase);
        progress(`${name}, ${tool.title}: ${samples.map((sample) => formatSample(sample, unit)).join(', ')}`);
        results.samples.get(name)[tool.name] = samples;
        compare(name, tool, digests);
      }
    } catch (error) {
      if (isInterrupted()) throw error;
      progress(`${current}, ${tool.title}: FAILED. ${error.message}`);
      results.failures.push(`${current}, ${tool.title}: ${error.message.split('\n')[0]}`);
    } finally {
      // If this fails the whole run ends: a daemon left alive would slow the next tool.
      await copy.stopDaemon();
    }
  }
}
