import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { killTree } from './processes.js';

const TIME_LIMIT_MS = 15 * 60_000;

// With this variable Node.js parses all its certificates at each start, which can take longer than the rest of it.
const { NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;

/**
 * @typedef {{ cwd?: string, env?: Record<string, string>, isCleanUp?: boolean }} RunOptions
 * @typedef {{ milliseconds: number, output: string }} Run
 */

let interrupted = false;
const running = new Set();

/** Ends the running commands and refuses new ones, except those that clean up. */
export function interrupt() {
  interrupted = true;
  for (const pid of running) killTree(pid);
}

export const isInterrupted = () => interrupted;

/**
 * Runs a command without a shell and times it from start to exit. It throws unless the command succeeds.
 *
 * @param {string[]} command
 * @param {RunOptions} [options]
 * @returns {Promise<Run>}
 */
export async function run([file, ...args], { cwd, env, isCleanUp = false } = {}) {
  if (interrupted && !isCleanUp) throw new Error('Interrupted.');
  // In its own process group Ctrl-C spares the command, so a daemon that it is just starting can still be found.
  const options = { cwd, env: { ...inherited, ...env }, detached: true, stdio: ['ignore', 'pipe', 'pipe'] };
  const start = performance.now();
  const child = spawn(file, args, options);
  const chunks = [];
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.on('data', (chunk) => chunks.push(chunk));
  const closed = new Promise((resolve) => child.on('close', resolve));
  const timer = setTimeout(() => killTree(child.pid), TIME_LIMIT_MS);
  if (!isCleanUp) running.add(child.pid);
  try {
    const [code, signal] = await once(child, 'exit');
    const milliseconds = performance.now() - start;
    // A daemon that inherited the pipes would hold them open for good.
    await Promise.race([closed, sleep(1000, undefined, { ref: false })]);
    const output = Buffer.concat(chunks).toString();
    if (code === 0) return { milliseconds, output };
    throw new Error(`${[file, ...args].join(' ')} ended with ${signal ?? `code ${code}`}:\n${output.slice(-3000)}`);
  } finally {
    clearTimeout(timer);
    running.delete(child.pid);
    for (const stream of streams) stream.destroy();
  }
}

/** @param {string} name */
export function isOnPath(name) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}
