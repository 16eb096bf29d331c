import type { Download, LogLevel, Project } from '@treadle/core';

/** By default the lines need `-i`, so that plain output stays the same whether or not anything had to be downloaded. */
export function tellOfDownload({ context, logger }: Project, download: Download, level: LogLevel = 'info'): void {
  const { name, bytes, totalBytes, isComplete } = download;
  context.reportDownload(download);
  if (!isComplete) logger[level](`Downloading ${name}: ${size(bytes)}${totalBytes ? ` of ${size(totalBytes)}` : ''}`);
  else if (name.endsWith('.jar')) logger[level](`Downloaded ${name} (${size(bytes)})`);
}

function size(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
