import { expect, test } from 'vitest';
import { assembleReport } from '../src/assemble-report.ts';
import { Recording } from '../src/recording.ts';

const BUILD = {
  rootDirectory: '/shop',
  homeDirectory: '/treadle',
  environment: [],
  properties: {},
  taskArguments: [],
  read: [],
};

/** Each step is a time and an event. */
function reportOf(nodes, steps) {
  let now = 0;
  const recording = new Recording(false, () => now);
  recording.handle({ type: 'task-graph', nodes: nodes.map((node) => ({ dependsOn: [], runsAfter: [], ...node })) });
  for (const [time, event] of steps) {
    now = time;
    recording.handle(event);
  }
  return assembleReport(recording, BUILD);
}

const start = (task) => ({ type: 'task-started', task });
const finish = (task, durationMs, outcome = 'executed') => ({ type: 'task-finished', task, outcome, durationMs });
const wait = (task, isWaiting) => ({ type: 'task-waiting', task, isWaiting });

test('the critical path is the longest chain of waiting, not the longest task or the last', () => {
  const { tasks, criticalPath } = reportOf(
    [{ task: ':a' }, { task: ':long' }, { task: ':b', runsAfter: [':a'] }, { task: ':last' }],
    [
      [0, start(':a')],
      [0, start(':long')],
      [30, finish(':a', 30)],
      [30, start(':b')],
      [50, finish(':long', 50)],
      [50, start(':last')],
      [60, finish(':b', 30)],
      [70, finish(':last', 20)],
    ],
  );
  expect(criticalPath).toEqual([0, 2]);
  expect(tasks.map(({ spans }) => spans[0].row)).toEqual([0, 1, 0, 1]);
});

test('a task that waits leaves its worker to another', () => {
  const { tasks } = reportOf(
    [{ task: ':a' }, { task: ':b' }],
    [
      [0, start(':a')],
      [1, wait(':a', true)],
      [1, start(':b')],
      [5, finish(':b', 4)],
      [5, wait(':a', false)],
      [7, finish(':a', 7)],
    ],
  );
  const span = (isWaiting, startMs, durationMs) => ({ isWaiting, row: 0, startMs, durationMs });
  expect(tasks.map(({ spans }) => spans)).toEqual([
    [span(false, 0, 1), span(true, 1, 4), span(false, 5, 2)],
    [span(false, 1, 4)],
  ]);
});

test('tells a late failure, an interrupted task and one that never started apart', () => {
  const { tasks } = reportOf(
    [{ task: ':late' }, { task: ':cut' }, { task: ':never' }],
    [
      [0, start(':late')],
      [1, finish(':late', 1)],
      [1, start(':cut')],
      [2, { type: 'failure', task: ':late', problem: { code: 'thrown', message: 'Late.' } }],
      [3, finish(':cut', 2, 'failed')],
    ],
  );
  expect(tasks.map(({ outcome }) => outcome)).toEqual(['failed', 'stopped', 'not-run']);
});

test('many long logs share the room, and a short one stays whole', () => {
  const names = Array.from({ length: 200 }, (_, index) => `:t${index}`);
  const print = (task, lines) => [0, { type: 'output', task, level: 'quiet', text: 'one of many\n'.repeat(lines) }];
  const { tasks } = reportOf(
    names.map((task) => ({ task })),
    names.map((task, index) => print(task, index === 0 ? 2 : 10_000)),
  );
  expect(tasks[0].log).toBe('one of many\none of many\n');
  expect(tasks.map(({ log }) => log).join('').length).toBeLessThan(10_100_000);
});
