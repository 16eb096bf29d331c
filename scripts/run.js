import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1' };

/** Runs a Node script. A failure ends this process with the same code, unless `mayFail` is set. */
export function runNode(args, { cwd = root, mayFail = false } = {}) {
  const { status, error } = spawnSync(process.execPath, args, { cwd, env, stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0 && !mayFail) process.exit(status ?? 1);
  return status === 0;
}

/** Runs the command `bin` of an installed package, without a shell. */
export function runTool(packageName, bin, args, options) {
  const directory = join(root, 'node_modules', packageName);
  const manifest = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
  return runNode([join(directory, manifest.bin[bin]), ...args], options);
}

/** Runs the npm that started this script. */
export function runNpm(args, options) {
  const npm = process.env.npm_execpath;
  if (!npm?.includes('npm-cli')) fail('Run this through npm: npm start, npm test, npm run build and so on.');
  runNode([npm, ...args], options);
}

/** Runs the pinned pnpm through npm, so that nobody has to install it. */
export function runPnpm(args) {
  const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  runNpm(['exec', '--yes', '--loglevel=error', `--package=${packageManager}`, '--', 'pnpm', ...args]);
}

/** A new folder that is removed when this process ends. */
export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'treadle-'));
  process.on('exit', () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function fail(message, exitCode = 1) {
  console.error(message);
  process.exit(exitCode);
}
