import type { Problem, SourceLocation } from '@treadle/core';
import type { BuildResult, TaskResult } from '../model/build-result.ts';
import type { Transcript } from './runner.ts';

export function pathOfTask(name: string): string {
  return name.startsWith(':') ? name : `:${name}`;
}

function reportsOf(path: string, events: Transcript['events']): Pick<TaskResult, 'tests' | 'findings'> {
  const own = events.filter((event) => 'task' in event && event.task === path);
  return {
    tests: own.filter((event) => event.type === 'test-finished').map(({ type, task, ...test }) => test),
    findings: own
      .filter((event) => event.type === 'problem')
      .map(({ problem, severity }) => ({ ...problem, severity })),
  };
}

/** Turns the engine's events, which may change with any release, into the result that tests rely on. */
export function readTranscript({ events, output }: Transcript, showsInfo: boolean): BuildResult {
  const printed = new Map<string | undefined, string>();
  const endings = new Map<string, Pick<TaskResult, 'outcome' | 'reasons'>>();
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
      if (ending) return { ...ending, output: printed.get(path) ?? '', ...reportsOf(path, events) };
      throw new Error(
        `The build did not reach a task '${path}'. It reached: ${[...endings.keys()].join(', ') || 'none'}.`,
      );
    },
  };
}
