import { readFileSync, readlinkSync } from 'node:fs';
import { attempt, errorCode } from './errors.ts';

/** Names this machine and, on Linux, these namespaces of the process. A container has its own. */
export function processSpace(namespaces: readonly string[]): string {
  // Reading the name is quicker than loading node:os.
  const known = attempt(() => readFileSync('/proc/sys/kernel/hostname', 'utf8').trim());
  const hostname = known ?? process.getBuiltinModule('node:os').hostname();
  return [hostname, ...namespaces.map((name) => attempt(() => readlinkSync(`/proc/self/ns/${name}`)))].join(' ');
}

/** When a process started, to tell it from a later one with the same id. It is '0' where the system does not say. */
export function startOf(pid: number): string {
  return statusOf(pid)?.[19] ?? '0';
}

/** With `start`, a later process that has been given the same id does not count. */
export function isAlive(pid: number, start?: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    // It is another user's, and only its start can show that it is the one that is meant.
    if (errorCode(error) !== 'EPERM' || start === undefined) return false;
  }
  const status = statusOf(pid);
  return !status || (status[0] !== 'Z' && (start === undefined || status[19] === start));
}

/** The fields of Linux's record of a process that follow its name. */
function statusOf(pid: number): string[] | undefined {
  const text = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  return text?.slice(text.lastIndexOf(')') + 2).split(' ');
}
