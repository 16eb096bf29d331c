import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { hashText } from '../fingerprint/hash.ts';
import { errorCode } from '../host/file-system.ts';

/** Names the space in which this process's ids mean something: a container has its own. */
export function processSpace(): string {
  const namespace = attempt(() => readlinkSync('/proc/self/ns/pid')) ?? '';
  return Buffer.from(hashText(`${hostname()} ${namespace}`), 'base64url').toString('hex', 0, 6);
}

/** When a process started, to tell it from a later one with the same id. It is '0' where the system does not say. */
export function startOf(pid: number): string {
  return statusOf(pid)?.[19] ?? '0';
}

export function isAlive(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const status = statusOf(pid);
  return !status || (status[0] !== 'Z' && status[19] === start);
}

/** The fields of Linux's record of a process that follow its name. */
function statusOf(pid: number): string[] | undefined {
  const text = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  return text?.slice(text.lastIndexOf(')') + 2).split(' ');
}

function attempt(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
