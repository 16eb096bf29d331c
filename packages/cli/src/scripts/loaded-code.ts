import { type Stats, statSync } from 'node:fs';

// Node loads a package once, and remembers where it found it. So what is learned about packages holds for as long as
// the process lives, and a process that builds more than once has to end when any of it changes.

const CLOCK_TICK_MS = 100;

interface Probe {
  readonly stats: Stats | undefined;
  readonly onlyExistence: boolean;
}

const probes = new Map<string, Probe>();
const variables = new Map<string, string | undefined>();
let isDoubtful = false;

/** Whether the path exists. From now on, any change to it makes the loaded code count as out of date. */
export function probe(path: string, { onlyExistence = false } = {}): boolean {
  let known = probes.get(path);
  if (!known) {
    known = { stats: statsOf(path), onlyExistence };
    probes.set(path, known);
    // It may have been loaded before its last change.
    const changedAt = onlyExistence ? 0 : (known.stats?.ctimeMs ?? 0);
    if (changedAt > performance.timeOrigin - CLOCK_TICK_MS && changedAt < Date.now() + CLOCK_TICK_MS) isDoubtful = true;
  }
  return known.stats !== undefined;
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
  for (const [path, { stats: before, onlyExistence }] of probes) {
    const now = statsOf(path);
    if (!before || !now || onlyExistence ? !before !== !now : !isSame(before, now)) return true;
  }
  return false;
}

function isSame(a: Stats, b: Stats): boolean {
  return a.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
