import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { TaskBlocks } from '../src/console/task-blocks.ts';

let printed = '';
let blocks = null;
beforeEach(() => {
  vi.useFakeTimers();
  printed = '';
  blocks = new TaskBlocks((_stream, text) => (printed += text), true);
});
afterEach(() => vi.useRealTimers());

test('a quick task is printed in one piece, with its label, and an open line is ended', () => {
  blocks.finish(':a', 'UP-TO-DATE', '');
  blocks.append(':b', 'stdout', 'no newline');
  blocks.finish(':b', 'FAILED', '');
  blocks.finish(':c', '', '');
  expect(printed).toBe('> Task :a UP-TO-DATE\n\n> Task :b FAILED\nno newline\n\n> Task :c\n');
});

test('a slow task streams, and others wait until it ends', () => {
  blocks.append(':slow', 'stdout', 'Name? ');
  vi.advanceTimersByTime(400);
  expect(printed).toBe('> Task :slow\nName? ');
  blocks.append(':quick', 'stdout', 'done\n');
  blocks.finish(':quick', '', '');
  blocks.append(':slow', 'stdout', 'Hello\n');
  blocks.finish(':slow', '', '');
  expect(printed).toBe('> Task :slow\nName? Hello\n\n> Task :quick\ndone\n');
});

test('two tasks that never end are both heard, each under its heading', () => {
  blocks.append(':one', 'stdout', '1\n');
  blocks.append(':two', 'stdout', '2\n');
  vi.advanceTimersByTime(6000);
  blocks.append(':one', 'stdout', '3\n');
  vi.advanceTimersByTime(6000);
  expect(printed).toBe('> Task :one\n1\n\n> Task :two\n2\n\n> Task :one\n3\n');
});
