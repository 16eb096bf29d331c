import type { ReportData, ReportedTask } from '../report-data.ts';

/** The page's headline. */
export const VERDICTS: Readonly<Record<ReportData['result'], string>> = {
  success: 'Build successful',
  failure: 'Build failed',
  'usage-error': 'Build failed',
  interrupted: 'Build interrupted',
};

/** Each outcome's name, in the order in which they are listed. */
export const OUTCOMES: Readonly<Record<ReportedTask['outcome'], string>> = {
  failed: 'failed',
  stopped: 'stopped',
  executed: 'executed',
  'from-cache': 'from cache',
  'up-to-date': 'up-to-date',
  'no-source': 'no source',
  skipped: 'skipped',
  'not-run': 'not run',
};

/** A length of time, as exact as a reader needs it. */
export function time(milliseconds: number): string {
  if (milliseconds < 9.95) return `${Number(milliseconds.toFixed(1))} ms`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_995) return `${Number((milliseconds / 1000).toFixed(2))} s`;
  const seconds = Math.round(milliseconds / 1000);
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A number with its noun. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
