import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { BuildError } from '@treadle/core';
import spawn from 'cross-spawn';
import { toJson } from '../../files.ts';
import { CLI_DIRECTORY, cliManifest } from '../../installation/cli-package.ts';

/** A copy from a tarball or from Git has Treadle's other packages inside it. A registry's has neither sign. */
export function isSelfContained(): boolean {
  return 'bundleDependencies' in cliManifest() || basename(CLI_DIRECTORY) !== 'cli';
}

/** Makes a tarball of the running Treadle. npm keeps no record of where a global package came from. */
export function repack(): Uint8Array {
  const manifest = cliManifest();
  const bundleDependencies = Object.keys(manifest.dependencies ?? {}).filter((name) => name.startsWith('@treadle/'));
  const folder = mkdtempSync(join(tmpdir(), 'treadle-'));
  try {
    cpSync(CLI_DIRECTORY, folder, { recursive: true, verbatimSymlinks: true });
    writeFileSync(join(folder, 'package.json'), toJson({ ...manifest, bundleDependencies }));
    const args = ['pack', '--ignore-scripts', '--loglevel=error', '--pack-destination=.'];
    const { error, stderr } = spawn.sync('npm', args, { cwd: folder, encoding: 'utf8' });
    const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
    if (tarball) return readFileSync(join(folder, tarball));
    throw new BuildError({
      code: 'wrapper-failed',
      message: 'npm could not pack this Treadle for the wrapper.',
      detail: error?.message ?? stderr,
      hint: "Check that npm is on the PATH, or give --tarball with the treadle-cli tarball of 'npm run pack'.",
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
