import { spawnSync } from 'node:child_process';
import { fail } from '../../scripts/run.js';

/** Runs a command to its end, and returns all that it printed. A failure that `isTolerated` refuses ends this process. */
export function run(what, command, args, { isTolerated = () => false, ...options }) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
  });
  if (error) fail(`${what} could not be started: ${error.message}`);
  if (status !== 0 && !isTolerated(stdout))
    fail(
      `${what} failed:\n${(stdout + stderr)
        .split('\n')
        .filter((line) => !/^\s+at \S+\(/.test(line))
        .slice(-60)
        .join('\n')}`,
    );
  return stdout;
}
