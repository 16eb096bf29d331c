import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const TIME_TO_END_POLITELY_MS = 400;

/** Each child gets a value of its own in this variable, which its descendants inherit. */
export const MARK_VARIABLE = 'TREADLE_PROCESS_FAMILY';

/** Stops children and all that they started: politely first, and then for certain. */
export async function stopProcessTrees(
  roots: readonly number[],
  marks: readonly string[],
  spared: readonly number[] = [],
): Promise<void> {
  if (roots.length === 0) return;
  const { default: pidtree } = await import('pidtree');
  const descendants = await Promise.all(roots.map((pid) => pidtree(pid).catch(() => [])));
  const members = new Set([...roots, ...descendants.flat(), ...marks.flatMap(markedWith)]);
  for (const pid of [process.pid, ...spared]) members.delete(pid);
  let alive = [...members].filter((member) => signal(member, 'SIGTERM'));
  const deadline = Date.now() + TIME_TO_END_POLITELY_MS;
  while (alive.length > 0 && Date.now() < deadline) {
    await delay(20);
    alive = alive.filter((member) => signal(member, 0));
  }
  for (const member of [...alive, ...marks.flatMap(markedWith)]) signal(member, 'SIGKILL');
}

/** A process whose parent has died is in no tree. On Linux, its environment still tells whose it is. */
function markedWith(mark: string): number[] {
  if (process.platform !== 'linux') return [];
  const carries = (pid: string): boolean => {
    try {
      return readFileSync(`/proc/${pid}/environ`).includes(`${MARK_VARIABLE}=${mark}`);
    } catch {
      return false;
    }
  };
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && carries(name))
    .map(Number);
}

function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}
