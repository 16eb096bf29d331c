import { join } from 'node:path';
import { expect } from 'vitest';
import { plainEnvironment } from '../release/support/user.ts';

const SHELL = ['sh', '-c', 'treadle() { node "$TREADLE" "$@"; }; eval "$0"'];
const PLATFORM = `${process.platform}-${process.arch}`;
/** Members of events whose value differs from run to run. Only their type counts. */
const VARYING = ['time', 'durationMs', 'treadleVersion'];
/** Whether these lines come depends on the machine's speed, and on what other tests have downloaded. */
const PROGRESS = /^(\[\d+\/\d+\] |Download(ing|ed) ).*\n/gm;

export function parseTranscript(text) {
  const steps = text.split(/^\$ /m).slice(1);
  return steps.map((step) => ({ command: step.split('\n', 1)[0], output: step.slice(step.indexOf('\n') + 1) }));
}

export const formatTranscript = (steps) => steps.map(({ command, output }) => `$ ${command}\n${output}`).join('');

/** Runs a shell command with the Treadle of a checkout, and returns its output as a transcript has it. */
export async function outputOf(command, build, checkout) {
  const TREADLE = join(checkout, 'packages/cli/bin/treadle.js');
  const env = { ...plainEnvironment(), LC_ALL: 'C.UTF-8', TREADLE, CHECKOUT: checkout, PLATFORM };
  const own = { TREADLE_HOME: build.home, GITHUB_ACTIONS: undefined };
  const { code, stdout, stderr } = await build.run([command], { command: SHELL, env: { ...env, ...own } });
  const printed = isEvents(stdout) ? stdout.replace(/^.+$/gm, withoutVarying) : stdout.replace(PROGRESS, '');
  return [printed, stderr.replace(/^.*\n/gm, '! $&'), code === 0 ? '' : `[exit ${code}]\n`]
    .join('')
    .replace(/ +$/gm, '')
    .replace(/(BUILD \w+) in .*$/gm, '$1')
    .replaceAll(build.root, '<root>')
    .replaceAll(build.home, '<home>')
    .replaceAll(PLATFORM, '<platform>');
}

export function expectAsRecorded(output, recorded, eventTypes) {
  if (!isEvents(recorded.output)) return expect.soft(output, recorded.command).toBe(recorded.output);
  const linesOf = (text) => text.split('\n').map((line) => (isEvents(line) ? JSON.parse(line) : line));
  const isKnown = (line) => typeof line === 'string' || eventTypes.has(line.type);
  expect.soft(linesOf(output).filter(isKnown), recorded.command).toMatchObject(linesOf(recorded.output));
}

export function eventTypesIn(steps) {
  const events = steps.flatMap(({ output }) => output.split('\n').filter(isEvents));
  return new Set(events.map((line) => JSON.parse(line).type));
}

const isEvents = (text) => text.startsWith('{"');

function withoutVarying(line) {
  return JSON.stringify(JSON.parse(line), (name, value) => (VARYING.includes(name) ? `<${typeof value}>` : value));
}
