import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** How the reports in `folder` differ from these, as one text for each file. A missing file counts as empty. */
export function differences(reports, folder) {
  return [...new Set([...reports.keys(), ...reportsIn(folder)])].flatMap((name) => {
    const file = join(folder, name);
    const [before, after] = [existsSync(file) ? readFileSync(file, 'utf8') : '', reports.get(name) ?? ''];
    if (before === after) return [];
    return [name, ...linesOnlyIn(before, after, '-'), ...linesOnlyIn(after, before, '+')].join('\n');
  });
}

export function writeReports(reports, folder) {
  mkdirSync(folder, { recursive: true });
  for (const name of reportsIn(folder)) rmSync(join(folder, name));
  for (const [name, text] of reports) writeFileSync(join(folder, name), text);
}

function reportsIn(folder) {
  return existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.api.md')) : [];
}

function linesOnlyIn(text, other, mark) {
  const known = new Set(other.split('\n'));
  return text.split('\n').flatMap((line) => (known.has(line) ? [] : `${mark} ${line}`));
}
