import { readFileSync } from 'node:fs';
import type { ReportData } from './report-data.ts';

/** The whole report as one file: the packed page, and the data that it draws. No text of the build's is ever markup. */
export function renderPage(data: ReportData): string {
  const page = readFileSync(new URL('../pages/main.html', import.meta.url), 'utf8');
  return page.replace('id="data">', (tag) => tag + JSON.stringify(data).replaceAll('<', '\\u003c'));
}
