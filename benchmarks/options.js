import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../scripts/run.js';
import { cases } from './cases.js';
import { TOOL_NAMES } from './tools/index.js';

/** With fewer, hardly any difference could be told from noise. */
const LEAST_RUNS_BESIDE_BASELINE = 5;

export const USAGE = `Usage: npm run bench -- [flags]

  --only <regex>     the cases whose names match
  --tools <a,b>      some of: ${TOOL_NAMES.join(', ')}
  --runs <n>         measured runs of each case
  --warm-ups <n>     unmeasured runs before them
  --dir <folder>     work there and keep it; builds are written anew, installs and the tools' homes are reused
  --generate         only write the builds
  --treadle <file>   measure this treadle.js, and do not build the checkout
  --baseline <dir>   also race the Treadle of this built checkout; with --tools treadle, only the two
  --no-build         do not build the checkout first

Cases: ${cases.map(({ name }) => name).join(', ')}`;

/**
 * @typedef {ReturnType<typeof readOptions>} Options
 * @param {string[]} args
 */
export function readOptions(args) {
  const text = { type: 'string' };
  const flag = { type: 'boolean', default: false };
  const { values } = parseArgs({
    args,
    options: {
      only: text,
      tools: text,
      runs: text,
      'warm-ups': text,
      dir: text,
      treadle: text,
      baseline: text,
      generate: flag,
      'no-build': flag,
      help: flag,
    },
  });

  const toolNames = values.tools?.split(',') ?? TOOL_NAMES;
  const unknown = toolNames.find((name) => !TOOL_NAMES.includes(name));
  if (unknown !== undefined) throw new Error(`There is no tool "${unknown}".`);

  const baselineBin = values.baseline === undefined ? undefined : commandIn(fromCaller(values.baseline));
  if (baselineBin && !toolNames.includes('treadle')) throw new Error('--baseline needs treadle among --tools.');
  if (baselineBin && !existsSync(baselineBin)) {
    throw new Error(`--baseline needs a built checkout of Treadle, but there is no ${baselineBin}.`);
  }

  const only = new RegExp(values.only ?? '');
  const runs = count(values, 'runs', 1);
  const warmUps = count(values, 'warm-ups', 0);
  const chosen = cases
    .filter(({ name, tools }) => only.test(name) && tools.some((tool) => toolNames.includes(tool)))
    .map((each) => (baselineBin ? withBaseline(each) : each))
    .map((each) => ({ ...each, runs: runs ?? each.runs, warmUps: warmUps ?? each.warmUps }));
  if (chosen.length === 0) throw new Error('No case matches --only and --tools.');

  const dir = values.dir && fromCaller(values.dir);
  // Inside it, the tools would find the checkout's node_modules and git repository.
  if (dir && isInside(root, dir)) throw new Error('--dir must be outside the checkout.');

  return {
    cases: chosen,
    toolNames: baselineBin ? [...toolNames, 'baseline'] : toolNames,
    dir,
    help: values.help,
    generateOnly: values.generate,
    buildFirst: !(values['no-build'] || values.generate || values.treadle),
    treadleBin: values.treadle ? fromCaller(values.treadle) : commandIn(root),
    baselineBin,
  };
}

const commandIn = (checkout) => join(checkout, 'packages', 'cli', 'bin', 'treadle.js');

function withBaseline(each) {
  return { ...each, tools: [...each.tools, 'baseline'], runs: Math.max(each.runs, LEAST_RUNS_BESIDE_BASELINE) };
}

function count(values, name, least) {
  if (values[name] === undefined) return undefined;
  if (!/^\d+$/.test(values[name]) || Number(values[name]) < least) {
    throw new Error(`--${name} needs a whole number of at least ${least}.`);
  }
  return Number(values[name]);
}

/** npm runs scripts in the checkout's root, and says where it was called. */
function fromCaller(path) {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

function isInside(folder, path) {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
