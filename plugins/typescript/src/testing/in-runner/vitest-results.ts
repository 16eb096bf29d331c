import type { SourceLocation, TestResult } from '@treadle/core';
import { formatResult, ownFrame } from './test-results.ts';

interface TestError {
  readonly name?: string;
  readonly message?: string;
  readonly stacks?: readonly SourceLocation[];
}

interface Test {
  readonly fullName: string;
  readonly module: { readonly moduleId: string };
  result(): { readonly state: string; readonly errors?: readonly TestError[] };
  diagnostic(): { readonly duration: number } | undefined;
}

interface Group {
  errors(): readonly TestError[];
}

/** Tells the build of each result. Vitest has had these events since version 3. */
export default class ResultsReporter {
  onTestCaseResult(test: Test): void {
    const { state, errors = [] } = test.result();
    const outcome = state === 'passed' || state === 'failed' ? state : 'skipped';
    const durationMs = test.diagnostic()?.duration ?? 0;
    tell({ suite: test.module.moduleId, name: test.fullName, outcome, durationMs }, errors[0]);
  }

  onTestSuiteResult(suite: Group & Pick<Test, 'fullName' | 'module'>): void {
    tellOfGroup(suite, suite.module.moduleId, suite.fullName);
  }

  onTestModuleEnd(module: Group & Test['module']): void {
    tellOfGroup(module, module.moduleId, module.moduleId);
  }
}

/** A file that cannot be loaded, or a hook that fails, belongs to no test. */
function tellOfGroup(group: Group, suite: string, name: string): void {
  const [error] = group.errors();
  if (error) tell({ suite, name, outcome: 'failed', durationMs: 0 }, error);
}

function tell(result: TestResult, error: TestError | undefined): void {
  const failure = result.outcome === 'failed' && {
    message: [error?.name, error?.message].filter(Boolean).join(': '),
    location: ownFrame(error?.stacks ?? []) ?? { file: result.suite },
  };
  process.stderr.write(formatResult({ ...result, ...failure }));
}
