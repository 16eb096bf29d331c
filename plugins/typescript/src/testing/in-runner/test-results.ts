import type { SourceLocation, TestResult } from '@treadle/core';

/** Sets a result apart from what else the runner prints. It may follow a line that a test has left open. */
const MARK = '\u001etreadle-test:';
const LONGEST_MESSAGE = 1000;

/** Tells the build of one test, from within the runner. The suite is the path of the test's file. */
export function formatResult({ message, ...result }: TestResult): string {
  const shortened = message && message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
  return `${MARK}${JSON.stringify({ ...result, message: shortened })}\n`;
}

/** Parts a line of the runner's into its result, if it has one, and the text before that. */
export function parseResult(line: string): { readonly text: string; readonly result?: TestResult } {
  const start = line.indexOf(MARK);
  try {
    if (start >= 0) return { text: line.slice(0, start), result: JSON.parse(line.slice(start + MARK.length)) };
  } catch {
    // A process of the tests has printed into the middle of it.
  }
  return { text: line };
}

/** The innermost frame that is in the user's own code. */
export function ownFrame(frames: readonly SourceLocation[]): SourceLocation | undefined {
  const frame = frames.find(({ file }) => !/^node:|[\\/]node_modules[\\/]/.test(file));
  return frame && { file: frame.file, line: frame.line, column: frame.column };
}
