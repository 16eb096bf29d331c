import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { RegularFile, Task } from '@treadle/core';
import type { Pages } from './data.ts';

const DATA_VERSION = 1;
const TITLES = { tests: 'Test report', coverage: 'Coverage report', dependencies: 'Dependency report' } as const;

/**
 * Writes a page as one file, and prints its link. The users' text is only in its JSON, from which the script makes text
 * nodes. Its policy lets nothing else run or load.
 */
export async function writePage<Name extends keyof Pages>(
  { logger }: Task,
  file: RegularFile,
  name: Name,
  data: Pages[Name],
): Promise<void> {
  const { STYLES } = await import('./styles.ts');
  const script = (await compiled('elements')) + (await compiled(name));
  const allow = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const json = JSON.stringify({ version: DATA_VERSION, ...data }).replaceAll('<', '\\u003c');
  await file.writeText(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allow(script)}; style-src ${allow(STYLES)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${TITLES[name]}</title>
<style>${STYLES}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script type="module">${script}</script>
</body>
</html>
`);
  logger.lifecycle(`${TITLES[name]}: ${pathToFileURL(file.path).href}`);
}

/** A page's script imports only `elements`, so without its imports the two are one module. */
async function compiled(name: string): Promise<string> {
  const text = await readFile(new URL(`./browser/${name}.js`, import.meta.url), 'utf8');
  return text.replaceAll('\r\n', '\n').replace(/^import [^;]*;|^\/\/# sourceMappingURL=.*/gm, '');
}
