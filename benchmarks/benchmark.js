import { layoutOf } from './layout.js';
import { measureBuild } from './measure/measure-build.js';
import { plan } from './plan.js';
import { progress } from './report/format.js';
import { report } from './report/report.js';
import { isInterrupted } from './system/commands.js';
import { remove, writeFiles } from './system/files.js';
import { jdkVersion } from './system/jdk.js';
import { createTools } from './tools/index.js';

/**
 * Generates, measures and reports.
 *
 * @param {import('./options.js').Options} options
 * @param {string} folder
 * @returns {Promise<boolean>} Whether every build and check succeeded. A missed target is no failure.
 */
export async function benchmark({ cases, toolNames, treadleBin, baselineBin, generateOnly }, folder) {
  const layout = layoutOf(folder);
  const tools = createTools(layout, { treadleBin, baselineBin });
  const wanted = Object.values(tools).filter(
    ({ name }) => toolNames.includes(name) && cases.some((each) => each.tools.includes(name)),
  );
  if (generateOnly) {
    for (const step of plan(cases, wanted)) await generate(step, layout, tools.treadle);
    return true;
  }

  const jdk = await jdkVersion();
  const { versions, missing } = await install(wanted);
  const results = { samples: new Map(cases.map(({ name }) => [name, {}])), agreements: [], failures: [] };
  const ready = wanted.filter(({ name }) => versions.has(name));
  for (const step of plan(cases, ready)) {
    await generate(step, layout, tools.treadle);
    await measureBuild(step, layout, results);
  }
  console.log(report({ cases, tools, versions, missing, jdk, results }));
  return results.failures.length === 0;
}

async function install(tools) {
  const versions = new Map();
  const missing = [];
  for (const tool of tools) {
    progress(`Preparing ${tool.title}`);
    try {
      versions.set(tool.name, await tool.install());
    } catch (error) {
      if (['treadle', 'baseline'].includes(tool.name) || isInterrupted()) throw error;
      progress(`${tool.title} is missing. ${error.message}`);
      missing.push(`${tool.title}. ${error.message.split('\n')[0]}`);
    }
  }
  return { versions, missing };
}

async function generate({ build, tools }, layout, treadle) {
  const sources = [...(await build.sources({ installs: layout.installs, runTreadle: treadle.runOnce }))];
  for (const tool of tools) {
    const folder = layout.copyOf(build, tool.name);
    progress(`Writing ${folder}`);
    remove(folder);
    writeFiles(folder, [...sources, ...tool.scripts(build)]);
  }
}
