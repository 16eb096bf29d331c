// Checks the page of `--report`, which runs in a browser, and packs it with its libraries into one file.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { bundle } from '../../../scripts/bundle.js';
import { runTool } from '../../../scripts/run.js';

bundle({ index: 'src/index.ts' });
runTool('typescript', 'tsc', ['-p', 'src/page'], { cwd: process.cwd() });

const { outputFiles } = buildSync({
  entryPoints: ['src/page/main.tsx', 'src/page/page.css'].map((file) => ({ in: file, out: 'page' })),
  outdir: 'dist',
  bundle: true,
  minify: true,
  legalComments: 'none',
  target: ['chrome123', 'firefox126', 'safari17.5'],
  write: false,
});

// Every report is a copy of these libraries, so it carries their licences.
const licences = ['preact', '@dagrejs/dagre'].map((name) => {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `/* ${name}\n${readFileSync(join(folder, file), 'utf8').trim()}\n*/\n`;
});
// A browser turns CRLF into LF before it checks the script's hash.
const notice = licences.join('').replaceAll('\r\n', '\n');
const textOf = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
writeFileSync('dist/page.json', JSON.stringify({ script: notice + textOf('.js'), style: textOf('.css') }));
