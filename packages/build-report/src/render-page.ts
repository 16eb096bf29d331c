import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ReportData } from './report-data.ts';

/**
 * The whole report as one file: the packed page, and the data that it draws. No text of the build's is ever markup, and
 * the policy lets the page run its own script and nothing else, and load nothing.
 */
export function renderPage(data: ReportData): string {
  const packed = readFileSync(new URL('../page.json', import.meta.url), 'utf8');
  const { script, style }: { script: string; style: string } = JSON.parse(packed);
  const policy = `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Build report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. Where a CI server turns that off, download the file and open it.</noscript>
<div id="page"></div>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
