import { expect, onTestFinished, test, vi } from 'vitest';
import { ProgressLines } from '../src/console/progress-lines.ts';

test('a task gets a line of progress every three seconds at most, and none at first', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const lines = new ProgressLines(false);
  const shown = [];
  for (let done = 0; done < 8; done++) {
    shown.push(lines.lineFor(':a', { message: 'file', done, total: 8 }) ?? '');
    vi.advanceTimersByTime(1000);
  }
  expect(shown.join('')).toBe('[3/8] file\n[6/8] file\n');
  expect(lines.lineFor(':b', { done: 1 })).toBeUndefined();
});
