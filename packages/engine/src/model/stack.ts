import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceLocation } from '@treadle/core';

const POSITION = /:(\d+):(\d+)\)?$/;

/** The frames of a stack that are in files, innermost first. */
export function framesOf(stack: string | undefined): SourceLocation[] {
  const frames: SourceLocation[] = [];
  for (const text of (stack ?? '').split('\n')) {
    const position = POSITION.exec(text);
    if (!position || !/^\s+at /.test(text)) continue;
    const head = text.slice(0, position.index).replace(/^\s+at (async )?/, '');
    // A path may itself hold ' (', so only a frame that ends in ')' has a function's name before it.
    const where = text.endsWith(')') ? head.slice(head.indexOf(' (') + 2) : head;
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    if (isAbsolute(file)) frames.push({ file, line: Number(position[1]), column: Number(position[2]) });
  }
  return frames;
}
