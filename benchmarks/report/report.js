import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { formatSample, markdownTable } from './format.js';
import { chanceOfNoise, change, median, verdict } from './statistics.js';

const FLOORS = { node: '`node -e 0`', javac: 'warm javac' };

// The tools inherit the environment, and these change how fast Node.js or a JVM starts.
const TELLING_VARIABLES = ['NODE_OPTIONS', 'JAVA_TOOL_OPTIONS', 'JAVA_OPTS', 'GRADLE_OPTS', 'MAVEN_OPTS'];

/**
 * @param {object} run
 * @param {import('../cases.js').Case[]} run.cases
 * @param {Record<string, import('../tools/tool.js').Tool>} run.tools All of them, measured or not.
 * @param {Map<string, string>} run.versions Of the tools that were measured, by name.
 * @param {string[]} run.missing
 * @param {string} run.jdk
 * @param {import('../measure/measure-build.js').Results} run.results
 */
export function report({ cases, tools, versions, missing, jdk, results }) {
  const columns = [...versions.keys()];
  const header = [
    'Case',
    'Name',
    'Runs',
    ...columns.map((name) => tools[name].title),
    'Floor',
    'Ratio',
    'At most',
    'Result',
  ];
  const rows = cases.map((each) => row(each, columns, tools, results.samples));
  const software = [
    ...columns.map((name) => `${tools[name].title} ${versions.get(name)}`),
    `Node.js ${process.versions.node}`,
    `JDK ${jdk}`,
  ];
  return [
    `Machine: ${machine()}.`,
    `Versions: ${software.join(', ')}.`,
    ...TELLING_VARIABLES.filter((name) => process.env[name]).map((name) => `${name} is set, which affects the times.`),
    ...missing.map((reason) => `Missing: ${reason}`),
    "Times are medians of whole-process time. A ratio is Treadle's median divided by the other's.",
    markdownTable([header, ...rows]),
    ...(versions.has('baseline') ? besideBaseline(cases, results.samples) : []),
    agreement(results.agreements),
    ...results.failures.map((failure) => `FAILED: ${failure}`),
  ].join('\n\n');
}

function row({ name, title, runs, unit, floor, targets }, columns, tools, allSamples) {
  const samples = allSamples.get(name);
  const figure = (values) => (values ? formatSample(median(values), unit) : '');
  const samplesOf = ({ tool, inCase = name }) => allSamples.get(inCase)?.[tool];
  const labelOf = ({ tool, inCase }) => inCase ?? tools[tool].title;

  const peers = columns.filter((tool) => tool !== 'treadle').map((tool) => ({ tool }));
  const ratios = [...peers, ...targets.filter(({ inCase }) => inCase)]
    .filter((other) => samples.treadle && samplesOf(other))
    .map((other) => `${(median(samples.treadle) / median(samplesOf(other))).toFixed(3)} × ${labelOf(other)}`);
  return [
    title,
    name,
    String(runs),
    ...columns.map((tool) => figure(samples[tool])),
    samples.floor ? `${figure(samples.floor)} (${FLOORS[floor]})` : '',
    ratios.join(', '),
    targets.map((target) => `${target.atMost} × ${labelOf(target)}`).join(', '),
    targets.map((target) => verdict(samples.treadle, samplesOf(target), target.atMost)).join(', '),
  ];
}

function besideBaseline(cases, allSamples) {
  const rows = cases.map(({ name, unit }) => {
    const { treadle, baseline } = allSamples.get(name);
    if (!treadle || !baseline) return [name, '', '', '', '', 'not measured'];
    const figures = (samples) => {
      const [middle, least, most] = [median(samples), Math.min(...samples), Math.max(...samples)];
      return `${formatSample(middle, unit)} (${formatSample(least, unit)} to ${formatSample(most, unit)})`;
    };
    const ratio = (median(treadle) / median(baseline)).toFixed(3);
    const chance = chanceOfNoise(treadle, baseline).toFixed(3);
    return [name, figures(treadle), figures(baseline), ratio, chance, change(treadle, baseline)];
  });
  return [
    'Beside the baseline, with the range of the runs. A difference is beyond noise if the Mann-Whitney test gives p < 0.05, as noise alone does in up to one case of twenty.',
    markdownTable([['Name', 'Treadle', 'Baseline', 'Ratio', 'p', 'Result'], ...rows]),
  ];
}

function agreement(agreements) {
  if (agreements.length === 0) return 'No comparison of two tools confirmed their outputs.';
  const files = agreements.reduce((sum, each) => sum + each.files, 0);
  return `Outputs were the same, byte for byte, in ${agreements.length} comparisons of two tools (${files} files).`;
}

function machine() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${memory}, ${type()} ${process.arch}`;
}
