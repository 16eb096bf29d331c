import type { ReportData, Span } from './report-data.ts';

/** The timeline in Chrome's Trace Event Format, which Perfetto opens. */
export function renderTrace({ name, command, durationMs, plannedMs, tasks, criticalPath }: ReportData): string {
  const micros = (milliseconds: number): number => Math.round(milliseconds * 1000);
  const slice = (thread: number, label: string, cat: string, startMs: number, lengthMs: number, args = {}): object => ({
    ph: 'X',
    pid: 1,
    tid: thread,
    name: label,
    cat,
    ts: micros(startMs),
    dur: micros(lengthMs),
    args,
  });
  const naming = (what: string, thread: number, label: string): object => ({
    ph: 'M',
    pid: 1,
    tid: thread,
    name: what,
    args: { name: label },
  });

  const critical = new Set(criticalPath);
  const threadOf = ({ isWaiting, row }: Span): number => 2 + row + (isWaiting ? tasks.length : 0);
  const rows = new Map(tasks.flatMap(({ spans }) => spans).map((span) => [threadOf(span), span]));
  const traceEvents = [
    naming('process_name', 1, name),
    naming('thread_name', 1, 'Build'),
    ...[...rows].map(([id, { isWaiting, row }]) =>
      naming('thread_name', id, isWaiting ? 'Waiting' : `Worker ${row + 1}`),
    ),
    slice(1, command, 'build', 0, durationMs),
    slice(1, 'Configure and plan', 'build', 0, plannedMs),
    ...tasks.flatMap(({ path, spans, outcome, reasons }, index) => {
      const args = { outcome, reasons, critical: critical.has(index) };
      return spans.map((span) => slice(threadOf(span), path, 'task', span.startMs, span.durationMs, args));
    }),
  ];
  return `${JSON.stringify({ traceEvents, displayTimeUnit: 'ms', otherData: { format: 'treadle-trace', version: 1 } })}\n`;
}
