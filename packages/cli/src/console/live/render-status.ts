import { COLOURS, NO_COLOURS, type Paint, type Palette } from '../palette.ts';
import type { RunningTask, Status, TestCounts } from '../status.ts';
import { formatCount, formatDuration, formatSize } from '../units.ts';

const LONGEST_BAR = 24;
const SHORTEST_BAR = 6;
/** A window that is made narrower wraps what it shows. Short lines keep the result within the window. */
const LONGEST_LINE = 100;
const GAP = '  ';

type Part = readonly [text: string, paint?: Paint];

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The lines of the live console. They take at most a third of the window's height, and leave its last column free. */
export function renderStatus(status: Status, { columns, rows }: Size, now: number): string[] {
  const palette = status.hasColour ? COLOURS : NO_COLOURS;
  const width = Math.min(columns - 1, LONGEST_LINE);
  const height = Math.min(Math.max(Math.floor(rows / 3), 2), rows - 1);
  const counts = countsOf(status, palette);
  const lines = [headline(status, width, palette, now), ...(counts.length > 0 ? [counts] : [])];
  const room = height - lines.length;
  const shown = status.running.slice(0, status.running.length > room ? Math.max(room - 1, 1) : room);
  lines.push(...shown.map((task) => lineOf(task, width, palette, now)));
  const hidden = status.running.length - shown.length;
  if (hidden > 0) lines.push([[`  and ${hidden} more`, palette.faint]]);
  return lines.slice(0, height).map((parts) => fit(parts, width));
}

export function describeTests({ passed, failed, skipped }: TestCounts): string {
  const others = [failed && `${failed} failed`, skipped && `${skipped} skipped`].filter(Boolean);
  return [formatCount(passed + failed + skipped, 'test'), ...others].join(', ');
}

function headline({ tasks, startedAt, hasFailed }: Status, width: number, palette: Palette, now: number): Part[] {
  const share = tasks?.total ? tasks.done / tasks.total : 0;
  const count = tasks ? `${tasks.done}/${formatCount(tasks.total, 'task')}` : 'configuring';
  const words: Part[] = [[`${Math.floor(share * 100)}%`, palette.strong], [count], [timeSince(startedAt, now)]];
  // The room for the words is fixed, so that the bar keeps its length as they grow.
  const length = Math.min(width - '[]  100%  100/100 tasks  10m 10s'.length, LONGEST_BAR);
  if (length < SHORTEST_BAR) return words;
  const filled = Math.floor(share * length);
  return [[`[${'='.repeat(filled).padEnd(length)}]`, hasFailed ? palette.bad : palette.good], ...words];
}

function countsOf({ tests, downloads }: Status, palette: Palette): Part[] {
  const parts: Part[] = [];
  if (tests.passed + tests.failed + tests.skipped > 0) {
    parts.push([describeTests(tests), tests.failed > 0 ? palette.bad : undefined]);
  }
  if (downloads.count > 0) parts.push([`${formatCount(downloads.count, 'download')}, ${formatSize(downloads.bytes)}`]);
  return parts;
}

/** In a narrow window the path loses its start, since the task's name and time say most. */
function lineOf({ path, startedAt, note }: RunningTask, width: number, palette: Palette, now: number): Part[] {
  const time = timeSince(startedAt, now);
  const room = Math.max(width - `> ${GAP}${time}`.length, 4);
  const characters = [...path];
  const name = characters.length > room ? `..${characters.slice(2 - room).join('')}` : path;
  return [[`> ${name}`, palette.strong], [time], [note ?? '', palette.faint]];
}

function timeSince(start: number, now: number): string {
  return now - start < 1000 ? '0s' : formatDuration(now - start);
}

/** Wide characters may still make it too long. The terminal cuts those off, as the lines are drawn without wrapping. */
function fit(parts: readonly Part[], width: number): string {
  const kept: string[] = [];
  let room = width;
  for (const [text, paint = String] of parts) {
    // A control character could drive the terminal.
    const characters = [...text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, ' ')].slice(0, Math.max(room, 0));
    if (characters.length > 0) kept.push(paint(characters.join('')));
    room -= characters.length + GAP.length;
  }
  return kept.join(GAP);
}
