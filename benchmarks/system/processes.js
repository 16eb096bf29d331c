import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 20_000;

/** Zombies are left out: they have ended, and only wait to be collected. */
function liveProcesses() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , , state]) => !state.startsWith('Z'))
    .map(([pid, parent, kibibytes]) => ({ pid: Number(pid), parent: Number(parent), bytes: Number(kibibytes) * 1024 }));
}

/**
 * Those of the given processes that are alive, and all their descendants.
 *
 * @param {number[]} pids
 * @returns {{ pid: number, bytes: number }[]} `bytes` is the resident set size.
 */
export function withDescendants(pids) {
  const all = liveProcesses();
  const found = new Set(all.filter(({ pid }) => pids.includes(pid)));
  for (const { pid } of found) {
    for (const other of all) if (other.parent === pid) found.add(other);
  }
  return [...found];
}

/** @param {number} root */
export function killTree(root) {
  for (const { pid } of withDescendants([root])) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

/**
 * Waits for processes that were asked to end, and kills those that do not.
 *
 * @param {number[]} pids
 */
export async function waitUntilGone(pids) {
  const deadline = Date.now() + PATIENCE_MS;
  while (withDescendants(pids).length > 0) {
    if (Date.now() > deadline) {
      for (const pid of pids) killTree(pid);
      throw new Error(`Killed a daemon that did not stop when asked (${pids.join(', ')}).`);
    }
    await sleep(50);
  }
}
