import { BuildError, type Problem, type SourceLocation } from '../problems/problem.ts';
import type { Progress, Task } from './task.ts';

/** How one test ended. */
export interface TestResult {
  /** What holds the test, such as its class or its file. */
  readonly suite: string;
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  readonly durationMs: number;
  /** Why it failed. */
  readonly message?: string;
  /** Where it failed. */
  readonly location?: SourceLocation;
}

export type Severity = 'error' | 'warning';

/** Hears what tasks tell of their work as data, beside what they print. */
export interface TaskReports {
  reportProgress(task: Task, progress: Progress): void;
  reportTest(task: Task, result: TestResult): void;
  reportProblem(task: Task, problem: Problem, severity: Severity): void;
}

// Scripts run without a type check, and programs rely on the types of what reaches --json.

export function checkTestResult(result: TestResult): void {
  const hint = "Give it such as { suite: 'AppTest', name: 'greets', outcome: 'passed', durationMs: 12 }.";
  check('reportTest', hint, {
    suite: [result?.suite, isText],
    name: [result?.name, isText],
    outcome: [result?.outcome, (value) => value === 'passed' || value === 'failed' || value === 'skipped'],
    durationMs: [result?.durationMs, Number.isFinite],
    message: [result?.message ?? '', isText],
    location: [result?.location, isPlace],
  });
}

export function checkProblem(problem: Problem, severity: Severity): void {
  const hint =
    "Write reportProblem({ code: 'unused', message: 'It is unused.', location: { file, line } }, 'warning').";
  check('reportProblem', hint, {
    code: [problem?.code, isText],
    message: [problem?.message, isText],
    location: [problem?.location, isPlace],
    severity: [severity, (value) => value === 'error' || value === 'warning'],
  });
}

function check(method: string, hint: string, members: Record<string, [unknown, (value: unknown) => boolean]>): void {
  for (const [name, [value, isValid]] of Object.entries(members)) {
    if (isValid(value)) continue;
    const message = `The ${name} given to ${method} is missing or not valid.`;
    throw new BuildError({ code: 'bad-report', message, hint });
  }
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isPlace(value: unknown): boolean {
  const place = Object(value);
  return value === undefined || isText(place.file) || 'stack' in place;
}
