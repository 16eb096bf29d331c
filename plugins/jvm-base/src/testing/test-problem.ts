import type { FileCollection, Problem, SourceLocation } from '@treadle/core';
import type { TestCase, TestRun } from './test-events.ts';

const MOST_FAILURES_SHOWN = 10;
const MOST_FRAMES_SHOWN = 4;
const LONGEST_MESSAGE = 1000;
// A frame may have its class loader or module in front: 'at app//org.example.AppTest.greets(AppTest.java:12)'.
const FRAME = /^\s+at (?:\S*\/)?((?:[^\s.(]+\.)*)[^\s.(]+\.[^.(]+\(([^():]+\.java):(\d+)\)/gm;

export interface TestContext {
  readonly exitCode: number;
  /** The limit in seconds, if the tests were stopped for reaching it. */
  readonly timedOutAfter: number | undefined;
  readonly hasTags: boolean;
  readonly filters: readonly string[];
  readonly failOnNoTests: boolean;
  readonly sourceDirectories: FileCollection;
  readonly resultsPath: string;
}

/** Why the test task fails, if it does. */
export async function testProblem(run: TestRun, context: TestContext): Promise<Problem | undefined> {
  if (!run.isComplete) return incomplete(run, context);
  const cases = run.suites.flatMap((suite) => suite.cases);
  if (cases.length === 0) return noTests(context);

  const failures = cases.filter(({ status }) => status === 'failed');
  const [first, ...others] = await Promise.all(
    failures.slice(0, MOST_FAILURES_SHOWN).map((test) => describeFailure(test, context.sourceDirectories)),
  );
  if (!first) return undefined;
  return {
    code: 'test-failure',
    message: `${failures.length} of ${cases.length} ${cases.length === 1 ? 'test' : 'tests'} failed.`,
    detail: first.message,
    location: first.frames[0],
    notes: [
      ...first.frames.slice(1).map((location) => ({ message: 'Called from here.', location })),
      ...others.map(({ message, frames }) => ({ message, location: frames[0] })),
    ],
    hint: `The full results are in ${context.resultsPath}`,
  };
}

function incomplete({ crash, unfinished }: TestRun, { exitCode, timedOutAfter }: TestContext): Problem {
  if (crash) {
    const causes = crash.split(/\r?\n/).filter((line) => /^\S/.test(line));
    return { code: 'test-crash', message: 'The tests could not be run.', detail: causes.join('\n') };
  }
  const when = unfinished ? `during ${titleOf(unfinished)}` : 'before the tests were done';
  if (timedOutAfter !== undefined) {
    return {
      code: 'test-timeout',
      message: `The limit of ${timedOutAfter} s was reached ${when}.`,
      hint: "Look for a test that hangs, or raise the task's timeoutSeconds.",
    };
  }
  return {
    code: 'test-crash',
    message: `The tests' JVM ended with exit code ${exitCode} ${when}.`,
    hint: "Look for a call to System.exit, a crash in native code, or a mistake in the task's jvmArgs.",
  };
}

function noTests({ filters, hasTags, failOnNoTests }: TestContext): Problem | undefined {
  if (!failOnNoTests) return undefined;
  if (filters.length > 0) {
    return {
      code: 'no-tests',
      message: `No test matches ${filters.map((filter) => `'${filter}'`).join(' or ')}.`,
      hint: "Give a class, or 'Class.method'. A '*' stands for any text.",
    };
  }
  // Tags are usually set for a whole build, in which some projects have no test with them.
  if (hasTags) return undefined;
  return {
    code: 'no-tests',
    message: 'There are test classes, but no test was found in them.',
    hint: 'Check that JUnit or TestNG is a test dependency and the methods have its @Test, or set failOnNoTests to false.',
  };
}

export async function describeFailure(
  test: TestCase,
  sourceDirectories: FileCollection,
): Promise<{ message: string; cause: string; frames: SourceLocation[] }> {
  const { type, message = '', trace = '' } = test;
  const shortened = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
  const rootCause = trace
    .match(/^Caused by: .*/gm)
    ?.at(-1)
    ?.slice(0, LONGEST_MESSAGE);
  const cause = [[type, shortened].filter(Boolean).join(': '), rootCause].filter(Boolean).join('\n');
  return {
    message: [`${titleOf(test)} FAILED`, cause].filter(Boolean).join('\n'),
    cause,
    frames: await userFrames(trace, sourceDirectories),
  };
}

function titleOf({ className, name }: Pick<TestCase, 'className' | 'name'>): string {
  return `${className.slice(className.lastIndexOf('.') + 1)} > ${name}`;
}

async function userFrames(trace: string, sourceDirectories: FileCollection): Promise<SourceLocation[]> {
  const folders = await sourceDirectories.files();
  const frames: SourceLocation[] = [];
  for (const [, packagePrefix = '', fileName, line] of trace.matchAll(FRAME)) {
    for (const folder of folders) {
      const file = folder.file(packagePrefix.replaceAll('.', '/') + fileName);
      if (frames.length < MOST_FRAMES_SHOWN && (await file.exists()))
        frames.push({ file: file.path, line: Number(line) });
    }
  }
  return frames;
}
