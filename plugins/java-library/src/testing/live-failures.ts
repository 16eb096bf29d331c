import type { FileCollection, Task } from '@treadle/core';
import { readTestRun } from './test-events.ts';
import { describeFailure } from './test-problem.ts';

const PAUSE_MS = 1000;

/**
 * Shows each failure in `file` while the tests go on, until the returned function is called. A failure waits for
 * one pause, so that a run that ends at once says it only in its final report.
 */
export function showFailuresLive(task: Task, file: string, sourceDirectories: FileCollection): () => void {
  const shown = new Set<string>();
  let isOver = false;
  async function look(): Promise<void> {
    const { suites } = await readTestRun(task.project.context.fileSystem, file);
    for (const test of suites.flatMap(({ cases }) => cases)) {
      const id = JSON.stringify([test.className, test.name, test.endedAt]);
      if (shown.has(id) || Date.now() - test.endedAt < PAUSE_MS) continue;
      shown.add(id);
      const { message, frames } = await describeFailure(test, sourceDirectories);
      if (!isOver) task.logger.error([message, ...frames.map(({ file, line }) => `  at ${file}:${line}`)].join('\n'));
    }
  }
  // The final report does not depend on this, so a look that fails is only skipped.
  const timer = setInterval(() => look().catch(() => {}), PAUSE_MS / 2);
  return () => {
    isOver = true;
    clearInterval(timer);
  };
}
