import type { Problem, SourceLocation } from '@treadle/core';
import type { BuildResult, TaskResult } from '../build-result.ts';
import type { Transcript } from './runner.ts';

export function pathOfTask(name: string): string {
  return name.startsWith(':') ? name : `:${name}`;
}

/** Turns the engine's events, which may change with any release, into the result that tests rely on. */
export function readTranscript({ events, output }: Transcript, showsInfo: boolean): BuildResult {
  const printed = new Map<string | undefined, string>();
  const endings = new Map<string, Omit<TaskResult, 'output'>>();
  const problems: Problem<SourceLocation>[] = [];
  for (const event of events) {
    if (event.type === 'output' && (showsInfo || event.level !== 'info')) {
      printed.set(event.task, (printed.get(event.task) ?? '') + event.text);
    } else if (event.type === 'task-finished') {
      endings.set(event.task, { outcome: event.outcome, reasons: event.reasons });
    } else if (event.type === 'failure') {
      problems.push(event.problem);
      // An error can escape from a task that has already ended.
      const ending = event.task && endings.get(event.task);
      if (event.task && ending) endings.set(event.task, { ...ending, outcome: 'failed' });
    }
  }
  return {
    outcomes: Object.fromEntries([...endings].map(([path, { outcome }]) => [path, outcome])),
    output,
    problems,
    task(name) {
      const path = pathOfTask(name);
      const ending = endings.get(path);
      if (ending) return { ...ending, output: printed.get(path) ?? '' };
      throw new Error(
        `The build did not reach a task '${path}'. It reached: ${[...endings.keys()].join(', ') || 'none'}.`,
      );
    },
  };
}
