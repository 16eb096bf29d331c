import type { Project } from '@treadle/core';
import { withScratch } from './scratch.ts';

/** Gives `run` one `@file` argument that stands for all of these, which may be too long for a command line. */
export function withArgumentFile<T>(
  project: Project,
  args: readonly string[],
  run: (argument: string) => Promise<T>,
): Promise<T> {
  const quote = (text: string): string =>
    `"${text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
  return withScratch(project, async (folder) => {
    const file = folder.file('arguments');
    await file.writeText(args.map(quote).join('\n'));
    return run(`@${file.path}`);
  });
}
