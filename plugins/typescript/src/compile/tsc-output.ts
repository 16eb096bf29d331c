import { isAbsolute, resolve } from 'node:path';
import type { SourceLocation } from '@treadle/core';
import type { ToolError } from '../tools/tool-errors.ts';

export interface TscOutput {
  readonly errors: readonly ToolError[];
  /** The files of the program, from `--listFiles`. */
  readonly files: readonly string[];
  readonly rest: readonly string[];
}

const DIAGNOSTIC = /^(?:(.+?)\((\d+),(\d+)\): )?error (TS\d+: .*)/;

/** Reads what `tsc --pretty false --listFiles` printed in `directory`. */
export function parseTscOutput(text: string, directory: string): TscOutput {
  const errors: { text: string; location?: SourceLocation }[] = [];
  const files: string[] = [];
  const rest: string[] = [];
  let open: (typeof errors)[number] | undefined;
  for (const line of text.split(/\r?\n/).filter(Boolean)) {
    if (open && line.startsWith(' ')) {
      open.text += `\n${line}`;
      continue;
    }
    const [, file, row, column, message] = DIAGNOSTIC.exec(line) ?? [];
    const location = file ? { file: resolve(directory, file), line: Number(row), column: Number(column) } : undefined;
    open = message ? { text: message, location } : undefined;
    if (open) errors.push(open);
    else if (isAbsolute(line)) files.push(resolve(line));
    else rest.push(line);
  }
  return { errors, files, rest };
}
