import { createInterface } from 'node:readline';
import type { FileSystem } from '@treadle/core';

export interface TestCase {
  readonly className: string;
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly seconds: number;
  /** In milliseconds since 1970. */
  readonly endedAt: number;
  readonly type?: string;
  readonly message?: string;
  readonly trace?: string;
}

export interface TestSuite {
  readonly className: string;
  readonly cases: TestCase[];
  readonly stdout: Buffer[];
  readonly stderr: Buffer[];
}

export interface TestRun {
  /** One for each class that has a result. */
  readonly suites: readonly TestSuite[];
  /** Whether the runner came to its end. */
  readonly isComplete: boolean;
  /** The test that had started and not ended. */
  readonly unfinished?: Pick<TestCase, 'className' | 'name'>;
  /** What the runner itself threw. */
  readonly crash?: string;
}

type TestEvent =
  | { readonly event: 'started'; readonly className: string; readonly name: string }
  | ({ readonly event: 'finished' } & TestCase)
  | {
      readonly event: 'output';
      readonly className: string;
      readonly stream: 'stdout' | 'stderr';
      readonly bytes: string;
    }
  | { readonly event: 'crashed'; readonly trace: string }
  | { readonly event: 'done' };

/** Reads what the test runner reported. A JVM that died may have left no file, or half a line. */
export async function readTestRun(fileSystem: FileSystem, file: string): Promise<TestRun> {
  const suites = new Map<string, TestSuite>();
  const suiteOf = (className: string): TestSuite => {
    const suite = suites.get(className) ?? { className, cases: [], stdout: [], stderr: [] };
    suites.set(className, suite);
    return suite;
  };
  const run: { -readonly [Key in keyof TestRun]?: TestRun[Key] } = {};

  for await (const line of (await fileSystem.stat(file)) ? createInterface({ input: fileSystem.openRead(file) }) : []) {
    const event = parse(line);
    if (event?.event === 'started') run.unfinished = event;
    else if (event?.event === 'output') suiteOf(event.className)[event.stream].push(Buffer.from(event.bytes, 'latin1'));
    else if (event?.event === 'crashed') run.crash = event.trace;
    else if (event?.event === 'done') run.isComplete = true;
    else if (event?.event === 'finished') {
      suiteOf(event.className).cases.push(event);
      run.unfinished = undefined;
    }
  }
  return { isComplete: false, ...run, suites: [...suites.values()].filter(({ cases }) => cases.length > 0) };
}

/** The test that a line of the runner's tells the end of, if it does. */
export function finishedTestIn(line: string): TestCase | undefined {
  // Most lines may be output, which need not be parsed twice.
  const event = line.startsWith('{"event":"finished"') ? parse(line) : undefined;
  return event?.event === 'finished' ? event : undefined;
}

function parse(line: string): TestEvent | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
