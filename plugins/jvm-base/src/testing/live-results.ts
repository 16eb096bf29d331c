import { createReadStream } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { FileCollection, Task } from '@treadle/core';
import { finishedTestIn, type TestCase } from './test-events.ts';
import { describeFailure } from './test-problem.ts';

const LOOK_MS = 200;
const PAUSE_MS = 1000;

/**
 * Reports each test that the runner adds to `file`, until `running` is over. It also shows the failures while the
 * tests go on. Those wait for one pause, so that a run that ends at once says them only in its final report.
 */
export async function followResults(
  task: Task,
  file: string,
  sourceDirectories: FileCollection,
  running: Promise<unknown>,
): Promise<void> {
  const over = new AbortController();
  const stop = (): void => over.abort();
  running.then(stop, stop);
  const readOn = newLinesOf(file);
  const unshown: { readonly endedAt: number; readonly text: string }[] = [];

  async function report(test: TestCase): Promise<void> {
    const { className: suite, name, status: outcome, seconds, endedAt } = test;
    const failure = outcome === 'failed' ? await describeFailure(test, sourceDirectories) : undefined;
    const [message, location] = [failure?.cause, failure?.frames[0]];
    task.reportTest({ suite, name, outcome, durationMs: seconds * 1000, message, location });
    if (!failure) return;
    const frames = failure.frames.map(({ file, line }) => `  at ${file}:${line}`);
    unshown.push({ endedAt, text: [failure.message, ...frames].join('\n') });
  }

  for (let isLast = false; !isLast; ) {
    isLast = await delay(LOOK_MS, false, { signal: over.signal }).catch(() => true);
    for await (const line of readOn()) {
      const test = finishedTestIn(line);
      if (test) await report(test);
    }
    while (!isLast && unshown[0] && Date.now() - unshown[0].endedAt >= PAUSE_MS)
      task.logger.error(unshown.shift()?.text);
  }
}

/** Each call yields the whole lines that have been added since the last. The runner writes only ASCII. */
function newLinesOf(file: string): () => AsyncGenerator<string> {
  let [start, unfinished] = [0, ''];
  return async function* () {
    try {
      for await (const text of createReadStream(file, { start, encoding: 'latin1' })) {
        start += text.length;
        const lines = text.split('\n');
        lines[0] = unfinished + lines[0];
        unfinished = lines.pop();
        yield* lines;
      }
    } catch (error) {
      // The JVM has not come so far yet.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  };
}
