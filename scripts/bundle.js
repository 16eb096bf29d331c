// For the packages that every command loads. Node pays for each module that it loads, and a daemon for each that it watches.
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runTool } from './run.js';

/**
 * Checks the package in the current folder, and writes its declarations. Its code goes into few files, side by side in
 * `dist/code`: one for each entry, and more for what they share or import lazily.
 *
 * @param {Record<string, string>} entryPoints Sources, by the name of their file there.
 */
export function bundle(entryPoints) {
  const cwd = process.cwd();
  rmSync('dist', { recursive: true, force: true });
  runTool('typescript', 'tsc', ['--emitDeclarationOnly'], { cwd });
  createRequire(join(cwd, 'package.json'))('esbuild').buildSync({
    entryPoints,
    outdir: 'dist/code',
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    sourcemap: true,
  });
}
