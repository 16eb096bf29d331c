import childProcess, { ChildProcess, type ForkOptions } from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import type { Screen } from './screen.ts';

/** `exec` and `execFile` always use pipes. */
const STARTERS = ['spawn', 'fork', 'spawnSync', 'execSync', 'execFileSync'] as const;

/**
 * Without a daemon, a child that an action starts with `stdio: 'inherit'` writes straight to the terminal. From now
 * on the status is hidden during such a child. Node announces no synchronous child, so its functions are wrapped.
 */
export function hideStatusForChildren(screen: Screen): void {
  for (const name of STARTERS) {
    const start = childProcess[name];
    const wrapped = (...args: unknown[]): unknown => {
      const options: ForkOptions = args.slice(1).find((value) => value && !Array.isArray(value)) ?? {};
      const showAgain = sharesOutput(name, options) ? screen.hideStatus() : undefined;
      let child: unknown;
      try {
        child = Reflect.apply(start, childProcess, args);
        return child;
      } finally {
        if (showAgain && child instanceof ChildProcess) child.once('close', showAgain);
        else showAgain?.();
      }
    };
    Object.assign(childProcess, { [name]: wrapped });
  }
  syncBuiltinESMExports();
}

function sharesOutput(starter: string, { stdio, silent }: ForkOptions): boolean {
  if (!Array.isArray(stdio)) return stdio ? stdio === 'inherit' : starter === 'fork' && !silent;
  const ours: unknown[] = ['inherit', 1, 2, process.stdout, process.stderr];
  // A server that shares only its errors, as esbuild's does, is silent and stays for the whole build.
  return stdio.slice(1, starter.endsWith('Sync') ? 3 : 2).some((target) => ours.includes(target));
}
