import { builds } from './builds.js';
import * as scenarios from './measure/scenarios.js';

/**
 * @typedef {object} Case
 * @property {string} name What `--only` matches.
 * @property {string} title
 * @property {keyof typeof KINDS} kind
 * @property {import('./builds.js').Build} build
 * @property {import('./measure/scenarios.js').Scenario} scenario
 * @property {string[]} tools
 * @property {number} warmUps
 * @property {number} runs
 * @property {Target[]} targets
 * @property {'node' | 'javac'} [floor]
 * @property {'bytes'} [unit] Default: milliseconds.
 *
 * @typedef {object} Target Treadle's median may be at most `atMost` times that of `tool`.
 * @property {string} tool
 * @property {string} atMost A number or a fraction.
 * @property {string} [inCase] Default: the same case.
 */

const { java1, java100, java1000, commonsLang, npm100, typescript30 } = builds;

const SIZES = new Map([
  [java1, { suffix: '1', title: '1 project' }],
  [java100, { suffix: '100', title: '100 projects' }],
  [java1000, { suffix: '1000', title: '1,000 projects' }],
  [commonsLang, { suffix: 'lang', title: 'Commons Lang' }],
  [npm100, { suffix: 'npm', title: '100 npm packages' }],
  [typescript30, { prefix: 'ts', title: '30 TypeScript packages' }],
]);

// In the order of measuring: each kind leaves the daemon warmer for the next.
const KINDS = {
  first: {
    title: 'first build, nothing running, cache off',
    scenario: scenarios.firstBuild,
    tools: ['treadle', 'gradle', 'maven'],
  },
  cached: { title: 'clean build from the local cache', scenario: scenarios.cleanFromCache },
  clean: { title: 'clean build, warm daemon, cache off', scenario: scenarios.clean, floor: 'javac' },
  api: { title: 'public method added in the root project', scenario: scenarios.methodAdded },
  body: { title: 'one method body edited', scenario: scenarios.bodyEdited },
  noop: { title: 'nothing changed', scenario: scenarios.nothingChanged, floor: 'node' },
  memory: { title: 'memory of daemon and JVM', scenario: scenarios.memory, unit: 'bytes' },
};

const ofGradle = (atMost) => [{ tool: 'gradle', atMost }];
const ofGradleAndMaven = (atMost) => [...ofGradle(atMost), { tool: 'maven', atMost }];
const besideTurbo = (atMost) => ({ tools: ['treadle', 'turbo'], targets: [{ tool: 'turbo', atMost }] });

function define(kind, build, details) {
  const size = SIZES.get(build);
  const defaults = { tools: ['treadle', 'gradle'], targets: [], ...KINDS[kind] };
  return {
    ...defaults,
    name: size.prefix ? `${size.prefix}-${kind}` : `${kind}-${size.suffix}`,
    title: `${defaults.title}, ${size.title}`,
    kind,
    build,
    ...details,
  };
}

/** @type {Case[]} In the order of the report. */
export const cases = [
  define('noop', java1, { warmUps: 5, runs: 10, targets: ofGradle('1/6') }),
  define('noop', java100, { warmUps: 3, runs: 10, targets: ofGradle('1/10') }),
  define('body', java1, { warmUps: 5, runs: 10, targets: ofGradle('1/4') }),
  define('body', java100, { warmUps: 2, runs: 7, targets: ofGradle('1/4') }),
  define('api', java100, { warmUps: 2, runs: 5, targets: ofGradle('1/2') }),
  define('clean', java1, { warmUps: 3, runs: 5, targets: ofGradle('0.8') }),
  define('clean', java100, { warmUps: 1, runs: 3, targets: ofGradle('0.8') }),
  define('first', java1, { warmUps: 0, runs: 3, targets: ofGradleAndMaven('0.8') }),
  define('first', java100, { warmUps: 0, runs: 3, targets: ofGradleAndMaven('0.8') }),
  define('cached', java1, { warmUps: 3, runs: 5, targets: ofGradle('1/2') }),
  define('cached', java100, { warmUps: 2, runs: 5, targets: ofGradle('1/2') }),
  define('noop', npm100, {
    warmUps: 5,
    runs: 10,
    tools: ['treadle', 'turbo', 'wireit'],
    targets: [{ tool: 'turbo', atMost: '1/2' }],
  }),
  define('noop', typescript30, { warmUps: 10, runs: 20, ...besideTurbo('1/2') }),
  define('body', typescript30, { warmUps: 1, runs: 5, ...besideTurbo('1/5') }),
  define('clean', typescript30, { warmUps: 1, runs: 3, floor: undefined, ...besideTurbo('1') }),
  define('memory', java100, { warmUps: 0, runs: 1, targets: ofGradle('2/3') }),
  define('noop', java1000, {
    warmUps: 3,
    runs: 10,
    tools: ['treadle'],
    targets: [{ tool: 'treadle', inCase: 'noop-100', atMost: '10' }],
  }),
  define('noop', commonsLang, { warmUps: 3, runs: 10 }),
  define('body', commonsLang, { warmUps: 2, runs: 5 }),
  define('clean', commonsLang, { warmUps: 2, runs: 3 }),
  define('first', commonsLang, { warmUps: 0, runs: 3 }),
];

/** @param {Case[]} some */
export function inMeasuringOrder(some) {
  const order = Object.keys(KINDS);
  return some.toSorted((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}
