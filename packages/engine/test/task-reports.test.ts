import { captureOrigin } from '@treadle/core';
import { expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

const running = (action) => new MemoryBuild((project) => project.tasks.register('t', (task) => task.doLast(action)));
const RESULT = { suite: 'S', name: 'n', outcome: 'failed', durationMs: 3 };

test('tests and problems become events, print nothing and fail nothing', async () => {
  const record = await running((task) => {
    task.reportTest({ ...RESULT, type: 'not the event type' });
    task.reportProblem({ code: 'a', message: 'A.', location: { file: '/project/a', line: 2 } }, 'warning');
    task.reportProblem({ code: 'b', message: 'B.', location: captureOrigin() });
  }).run('t');

  expect(record).toMatchObject({ result: 'success', output: {} });
  expect(record.reports).toMatchObject([
    { type: 'test-finished', task: ':t', ...RESULT },
    { type: 'problem', task: ':t', severity: 'warning', problem: { location: { file: '/project/a', line: 2 } } },
    { severity: 'error', problem: { code: 'b', location: { file: import.meta.filename } } },
  ]);
});

test.each([
  ['outcome', (task) => task.reportTest({ ...RESULT, outcome: 'ok' })],
  ['durationMs', (task) => task.reportTest({ ...RESULT, durationMs: Number.NaN })],
  ['location', (task) => task.reportTest({ ...RESULT, location: 'a.txt' })],
  ['code', (task) => task.reportProblem('Broken.')],
  ['severity', (task) => task.reportProblem({ code: 'a', message: 'A.' }, 'fatal')],
])('a report with a bad %s is refused', async (name, action) => {
  const { problem, reports } = await running(action).run('t');
  expect(problem.message).toContain(`The ${name} given to report`);
  expect(reports).toEqual([]);
});
