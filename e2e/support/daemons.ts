import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { isRunning, sendSignal } from './processes.ts';

/** The running daemons that have a record in a Treadle home, oldest first. */
export function daemonsIn(home) {
  const folder = join(home, 'daemons');
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  return names.sort().flatMap((name) => {
    try {
      const record = JSON.parse(fs.readFileSync(join(folder, name), 'utf8'));
      return isRunning(record.pid) ? { ...record, stem: join(folder, name.slice(0, -'.json'.length)) } : [];
    } catch {
      // It has just left, or the test has damaged its record.
      return [];
    }
  });
}

/** Each leads a process group, with its JVM in it. */
export async function killDaemonsIn(home) {
  for (const { pid } of daemonsIn(home)) {
    sendSignal(-pid, 'SIGKILL');
    await hasEnded(pid);
  }
}

/** For a walk over all files. After its client has gone, a daemon still removes, renames and writes some. */
export function withDaemonsPaused(home, work) {
  const daemons = daemonsIn(home);
  for (const { pid } of daemons) sendSignal(-pid, 'SIGSTOP');
  try {
    return work();
  } finally {
    for (const { pid } of daemons) sendSignal(-pid, 'SIGCONT');
  }
}

export function hasEnded(pid) {
  return expect.poll(() => isRunning(pid), { timeout: 20_000, interval: 20 }).toBe(false);
}
