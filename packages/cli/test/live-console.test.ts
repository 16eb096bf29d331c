import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { wantsJson } from '../src/arguments/wants-json.ts';
import { ERASE } from '../src/console/live/frames.ts';
import { renderStatus } from '../src/console/live/render-status.ts';
import { Screen } from '../src/console/live/screen.ts';
import { COLOURS } from '../src/console/palette.ts';
import { chooseStyle } from '../src/console/style.ts';

const STATUS = {
  startedAt: 0,
  hasColour: false,
  hasFailed: false,
  tasks: { done: 6, total: 12 },
  tests: { passed: 0, failed: 0, skipped: 0 },
  downloads: { count: 0, bytes: 0 },
  running: Array.from({ length: 6 }, (_, index) => ({ path: `:libs:util${index}:test`, startedAt: 60_000, note: 'é' })),
};

test.each([
  ['auto', {}, true, 'live colour'],
  ['auto', {}, undefined, ''],
  ['auto', { CI: 'true' }, true, ''],
  ['auto', { CI: 'false', NO_COLOR: '' }, true, 'live colour'],
  ['auto', { TERM: 'dumb' }, true, ''],
  ['auto', { NO_COLOR: '1' }, true, 'live'],
  ['plain', {}, true, ''],
  ['rich', { CI: '1' }, undefined, 'live colour'],
  ['rich', { NO_COLOR: '1' }, undefined, 'live'],
])('%s with %j, on a terminal: %s, is %j', (mode, env, isTTY, expected) => {
  const { isLive, palettes } = chooseStyle(mode, { env, stdout: { isTTY }, stderr: {} });
  expect([isLive && 'live', palettes.stdout === COLOURS && 'colour'].filter(Boolean).join(' ')).toBe(expected);
  expect(palettes.stderr === COLOURS).toBe(mode === 'rich' && !env.NO_COLOR);
});

test('tasks that do not fit are counted', () => {
  expect(renderStatus(STATUS, { columns: 80, rows: 12 }, 65_000)).toEqual([
    '[============            ]  50%  6/12 tasks  1m 5s',
    '> :libs:util0:test  5s  é',
    '> :libs:util1:test  5s  é',
    '  and 4 more',
  ]);
});

test('the status fits any window, with a row and a column to spare', () => {
  for (let columns = 1; columns < 70; columns++) {
    for (let rows = 1; rows < 30; rows++) {
      const lines = renderStatus(STATUS, { columns, rows }, 65_000);
      if (lines.length >= rows || lines.some(({ length }) => length >= columns)) expect.fail(`${columns} by ${rows}`);
    }
  }
  expect(renderStatus(STATUS, { columns: 16, rows: 6 }, 65_000)).toEqual(['50%  6/12 tasks', '> ..l0:test  5s']);
});

test('a frame is one write, is not repeated, and waits for the end of a line', () => {
  vi.useFakeTimers({ now: 65_000 });
  onTestFinished(() => vi.useRealTimers());
  const writes = [];
  const stdout = Object.assign(new EventEmitter(), { isTTY: true, write: (text) => writes.push(String(text)) });
  const screen = new Screen({ stdout, stderr: stdout });
  const after = (milliseconds, action = () => {}) => {
    action();
    vi.advanceTimersByTime(milliseconds);
    return writes
      .splice(0)
      .map((text) => [text.includes(ERASE) && 'erase', ...(text.match(/Name|Ada|50%/g) ?? [])].filter(Boolean).join());
  };

  expect(after(900, () => screen.showStatus(STATUS))).toEqual(['50%']);
  expect(after(200)).toEqual(['50%']);
  expect(after(2000, () => screen.print('stdout', 'Name? '))).toEqual(['erase,Name']);
  expect(after(100, () => screen.print('stdout', 'Ada\n\u001b[0m'))).toEqual(['Ada,50%']);
  expect(after(2000, () => screen.showStatus(undefined))).toEqual(['erase']);
});

test.each([
  ['build --json', true],
  ['run --args --json', false],
  ['run --args -- --json', true],
  ['-- stamp --json', false],
])("'%s' asks for JSON: %s", (line, expected) => {
  expect(wantsJson(line.split(' '))).toBe(expected);
});
