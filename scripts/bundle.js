// For the packages that every command loads. Node pays for each module that it loads, and a daemon for each that it watches.
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { runTool } from './run.js';

/**
 * Checks the package in the current folder, and writes its declarations. Its code goes into few files, side by side in
 * `dist/code`: one for each entry, and more for what the entries of one group share or import lazily. Groups share
 * nothing, so each has its own copy of a module that several use.
 *
 * @param {...Record<string, string>} groups Sources, by the name of their file there.
 */
export async function bundle(...groups) {
  const cwd = process.cwd();
  rmSync('dist', { recursive: true, force: true });
  runTool('typescript', 'tsc', ['--emitDeclarationOnly'], { cwd });
  const { build } = createRequire(join(cwd, 'package.json'))('esbuild');
  for (const entryPoints of groups) {
    await build({
      entryPoints,
      outdir: 'dist/code',
      bundle: true,
      splitting: true,
      packages: 'external',
      format: 'esm',
      platform: 'node',
      target: 'node20.19',
      sourcemap: true,
      plugins: [keepLazyImportsOf(groups.filter((group) => group !== entryPoints).flatMap(Object.entries))],
    });
  }
}

/** An `import()` of another group's entry loads that group's file. */
function keepLazyImportsOf(entries) {
  const onResolve = ({ kind, path, resolveDir }) => {
    const [name] = entries.find(([, source]) => resolve(source) === resolve(resolveDir, path)) ?? [];
    return name && kind === 'dynamic-import' ? { path: `./${name}.js`, external: true } : undefined;
  };
  return { name: 'other-groups', setup: (build) => build.onResolve({ filter: /^\./ }, onResolve) };
}
