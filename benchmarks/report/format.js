/**
 * @param {number} sample
 * @param {'bytes'} [unit] Default: milliseconds.
 */
export function formatSample(sample, unit) {
  if (unit === 'bytes') return `${Math.round(sample / 2 ** 20)} MiB`;
  return sample < 1000 ? `${Math.round(sample)} ms` : `${(sample / 1000).toFixed(2)} s`;
}

/** @param {string} message */
export function progress(message) {
  console.error(`[${Math.round(process.uptime())} s] ${message}`);
}

/** @param {string[][]} rows The first is the header. */
export function markdownTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n');
}
