import { readFileSync } from 'node:fs';
import { isWithin, type Problem, type SourceLocation } from '@treadle/core';
import { decodeText } from '@treadle/core/host';
import { below } from '@treadle/engine';
import { attempt } from '@treadle/engine/system';

const LONGEST_EXCERPT = 160;

/** What went wrong, where in the user's files, why, and what to try. */
export function renderProblem({ message, detail, location, notes = [], hint }: Problem<SourceLocation>): string {
  const lines = [
    message,
    ...indent(detail),
    ...indent(renderLocation(location)),
    ...notes.flatMap((note) => [...indent(note.message), ...indent(renderLocation(note.location), '    ')]),
    ...indent(hint),
  ];
  return `${lines.join('\n')}\n`;
}

function indent(text: string | undefined, margin = '  '): string[] {
  return text ? text.split('\n').map((line) => (margin + line).trimEnd()) : [];
}

function renderLocation(location: SourceLocation | undefined): string | undefined {
  if (!location) return undefined;
  const { file, line, column } = location;
  const cwd = process.cwd();
  const place = [isWithin(cwd, file) ? below(cwd, file) : file, line, line && column].filter(Boolean).join(':');
  return [`at ${place}`, ...excerpt(location)].join('\n');
}

function excerpt({ file, line, column }: SourceLocation): string[] {
  const text = line === undefined ? undefined : readLine(file, line);
  if (!text?.trim() || text.length > LONGEST_EXCERPT) return [];
  const code = text.trim();
  // A control character could drive the terminal.
  if (/[^\P{Cc}\t]/u.test(code)) return [];
  const gutter = `  ${line} | `;
  const offset = (column ?? 0) - 1 - text.indexOf(code);
  const caret = `${'|'.padStart(gutter.length - 1)} ${code.slice(0, offset).replace(/[^\t]/g, ' ')}^`;
  return offset >= 0 ? [gutter + code, caret] : [gutter + code];
}

function readLine(file: string, line: number): string | undefined {
  return attempt(() => decodeText(readFileSync(file), file))?.split(/\r\n|\r|\n/)[line - 1];
}
