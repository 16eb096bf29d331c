import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

interface Scratch {
  readonly folder: string;
  /** The folder is removed when no process holds this pipe any more. */
  readonly lease: Socket;
}

let scratch: Scratch | undefined;

/** The one temporary folder of this process. Test runners kill their workers, so another process sees to its removal. */
export function scratchOfProcess(): Scratch {
  if (scratch) return scratch;
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'treadle-testkit-')));
  const janitor = spawn(process.execPath, [fileURLToPath(new URL('janitor.js', import.meta.url)), folder], {
    stdio: ['pipe', 'ignore', 'ignore'],
    // Out of reach of Ctrl-C, and of a debugger or coverage tool in NODE_OPTIONS.
    detached: true,
    env: { ...process.env, NODE_OPTIONS: undefined },
    windowsHide: true,
  });
  janitor.unref();
  process.once('exit', () => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Something still uses it, and the janitor will try again.
    }
  });
  scratch = { folder, lease: (janitor.stdin as Socket).unref() };
  return scratch;
}
