import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Socket } from 'node:net';
import { constants } from 'node:os';
import { join } from 'node:path';
import { CLI_DIRECTORY } from '../../installation/cli-package.ts';
import { onClosedPipe } from '../closed-pipe.ts';

// An action, or a child that inherits its streams, can write to descriptor 1 behind Node's back, and Node cannot point
// that elsewhere. So without a daemon, `--json` builds in a second process, whose standard output is standard error.

const INNER_VARIABLE = 'TREADLE_INNER_PROCESS';
const EVENTS_DESCRIPTOR = 3;
/** What the outer process may tell the inner one. */
const [INTERRUPT, READER_GONE] = ['i', 'r'];

/** Runs the command in the inner process, prints the events that it sends, and returns its exit code. */
export async function buildInInnerProcess(
  argv: readonly string[],
  signals: readonly NodeJS.Signals[],
): Promise<number> {
  const command = [...process.execArgv, join(CLI_DIRECTORY, 'bin', 'treadle.js'), '--no-daemon', ...argv];
  const child = spawn(process.execPath, command, {
    env: { ...process.env, [INNER_VARIABLE]: String(process.pid) },
    stdio: ['inherit', 2, 'inherit', 'overlapped'],
  });
  const events = child.stdio[EVENTS_DESCRIPTOR] as Socket;
  events.on('data', (data) => process.stdout.write(data)).on('error', () => {});
  // On Windows a signal would end it before it has tidied up.
  for (const signal of signals) process.on(signal, () => events.write(INTERRUPT));
  onClosedPipe(() => events.write(READER_GONE));
  const [code, signal] = (await once(child, 'close')) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}

/** The way to the outer process, if this is the inner one. Should that die, it counts as an interruption. */
export function connectToOuterProcess(interrupt: () => void, loseReader: () => void): Socket | undefined {
  if (process.env[INNER_VARIABLE] !== String(process.ppid)) return undefined;
  delete process.env[INNER_VARIABLE];
  const hear = (data: Buffer): void => (data.includes(INTERRUPT) ? interrupt() : loseReader());
  return new Socket({ fd: EVENTS_DESCRIPTOR }).on('data', hear).on('close', interrupt).on('error', interrupt).unref();
}
