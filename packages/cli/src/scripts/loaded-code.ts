import fs from 'node:fs';
import type { FileStatus } from '@treadle/core';
import { createFileSystem } from '@treadle/engine';

// Node loads a package once, and remembers where it found it. So what is learned about packages holds for as long as
// the process lives, and a process that builds more than once has to end when any of it changes.

const CLOCK_TICK_MS = 100;

interface Probe {
  readonly status: FileStatus | undefined;
  readonly onlyExistence: boolean;
}

const fileSystem = createFileSystem(fs);
const probes = new Map<string, Probe>();
const variables = new Map<string, string | undefined>();
let isDoubtful = false;

/** Whether the path exists. From now on, any change to it makes the loaded code count as out of date. */
export function probe(path: string, { onlyExistence = false } = {}): boolean {
  let known = probes.get(path);
  if (!known) {
    known = { status: statusOf(path), onlyExistence };
    probes.set(path, known);
    // It may have been loaded before its last change.
    const changedAt = onlyExistence || !known.status ? 0 : (fs.statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0);
    if (changedAt > performance.timeOrigin - CLOCK_TICK_MS && changedAt < Date.now() + CLOCK_TICK_MS) isDoubtful = true;
  }
  return known.status !== undefined;
}

/** Notes a variable that a package has read while it was loaded. */
export function probeVariable(name: string, value: string | undefined): void {
  variables.set(name, value);
}

export function fitsEnvironment(): boolean {
  return [...variables].every(([name, value]) => process.env[name] === value);
}

/** Keeps the results of a function that learns of files only through `probe`. */
export function memoize<Keys extends string[], T>(compute: (...keys: Keys) => T): (...keys: Keys) => T {
  const results = new Map<string, T>();
  return (...keys) => {
    const key = keys.join('\0');
    if (!results.has(key)) results.set(key, compute(...keys));
    return results.get(key) as T;
  };
}

/** Node remembers a failed import too, so only a new process can try it again. */
export function distrustLoadedCode(): void {
  isDoubtful = true;
}

/** Whether the loaded code may already differ from its files. Unlike `hasCodeChanged`, it looks at none. */
export function isCodeDoubtful(): boolean {
  return isDoubtful;
}

export function hasCodeChanged(): boolean {
  for (const [path, { status: before, onlyExistence }] of probes) {
    const now = statusOf(path, before);
    if (onlyExistence ? !before !== !now : before !== now) return true;
  }
  return false;
}

function statusOf(path: string, earlier?: FileStatus): FileStatus | undefined {
  try {
    return fileSystem.statusNow(path, true, earlier);
  } catch {
    return undefined;
  }
}
