import { spawnSync } from 'node:child_process';

/** A zombie has ended: it only waits for someone to collect it. */
export function isRunning(pid) {
  return /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim());
}
