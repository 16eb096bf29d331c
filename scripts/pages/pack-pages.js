// The pages of the reports run in a browser. Each is packed into one HTML file, which lacks only its data.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { runTool } from '../run.js';

/**
 * Checks the pages in a folder of the current package, and writes `dist/pages/<name>.html` for each `<name>.tsx` in `titles`.
 * They get the common styles, and then the folder's `page.css`. A page's policy lets nothing else run or load.
 *
 * @param {{ folder: string, titles: Record<string, string>, libraries: string[] }} options
 */
export function packPages({ folder, titles, libraries }) {
  runTool('typescript', 'tsc', ['-p', folder], { cwd: process.cwd() });
  const { buildSync } = createRequire(resolve('package.json'))('esbuild');
  const options = { bundle: true, minify: true, legalComments: 'none', write: false };
  const target = ['chrome123', 'firefox126', 'safari17.5'];
  const pack = (file) => buildSync({ ...options, target, entryPoints: [file] }).outputFiles[0].text;

  const style = pack(join(import.meta.dirname, 'common.css')) + pack(join(folder, 'page.css'));
  mkdirSync('dist/pages', { recursive: true });
  for (const [name, title] of Object.entries(titles)) {
    const script = libraries.map(licenceOf).join('') + pack(join(folder, `${name}.tsx`));
    writeFileSync(`dist/pages/${name}.html`, htmlOf(title, script, style));
  }
}

/** Every report is a copy of the library. A browser turns CRLF into LF before it checks the script's hash. */
function licenceOf(library) {
  const folder = join('node_modules', library);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `/* ${library}\n${readFileSync(join(folder, file), 'utf8').trim().replaceAll('\r\n', '\n')}\n*/\n`;
}

function htmlOf(title, script, style) {
  const allow = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src ${allow(script)}; style-src ${allow(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. Where a CI server turns that off, download the file and open it.</noscript>
<div id="page"></div>
<script type="application/json" id="data"></script>
<script>${script}</script>
</body>
</html>
`;
}
