import type { Project } from '@treadle/core';
import { withTemporaryDirectory } from './temporary-directory.ts';

// Below the limits of Windows for a command line, and of Linux for one argument.
export const MOST_ARGUMENT_BYTES = process.platform === 'win32' ? 20_000 : 100_000;

export function isTooLong(args: readonly string[]): boolean {
  return Buffer.byteLength(args.join(' ')) > MOST_ARGUMENT_BYTES;
}

export function argumentFileText(args: readonly string[]): string {
  const quote = (text: string): string =>
    `"${text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
  return args.map(quote).join('\n');
}

/** Gives `run` one `@file` argument that stands for all of these, which may be too long for a command line. */
export function withArgumentFile<T>(
  project: Project,
  args: readonly string[],
  run: (argument: string) => Promise<T>,
): Promise<T> {
  return withTemporaryDirectory(project, async (folder) => {
    const file = folder.file('arguments');
    await file.writeText(argumentFileText(args));
    return run(`@${file.path}`);
  });
}
