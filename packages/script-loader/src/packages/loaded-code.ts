import fs from 'node:fs';
import type { FileStatus } from '@treadle/core';
import { createFileSystem } from '@treadle/engine';

const CLOCK_TICK_MS = 100;

interface TrackedPath {
  readonly status: FileStatus | undefined;
  readonly onlyExistence: boolean;
}

/**
 * Node loads a package once, and remembers where it found it. So what is learned about packages holds for as long as
 * the process lives, and a process that builds more than once has to end when any of it changes.
 */
export class LoadedCode {
  /** Whether the code may already differ from its files, or an import has failed, which Node remembers too. */
  mayBeStale = false;
  readonly #fileSystem = createFileSystem(fs);
  readonly #paths = new Map<string, TrackedPath>();
  readonly #variables = new Map<string, string | undefined>();

  /** Whether the path exists. From now on, any change to it makes the loaded code count as out of date. */
  track(path: string, { onlyExistence = false } = {}): boolean {
    let known = this.#paths.get(path);
    if (!known) {
      known = { status: this.#statusOf(path), onlyExistence };
      this.#paths.set(path, known);
      // It may have been loaded before its last change.
      const changedAt =
        onlyExistence || !known.status ? 0 : (fs.statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0);
      if (changedAt > performance.timeOrigin - CLOCK_TICK_MS && changedAt < Date.now() + CLOCK_TICK_MS)
        this.mayBeStale = true;
    }
    return known.status !== undefined;
  }

  /** Notes a variable that a package has read while it was loaded. */
  trackVariable(name: string, value: string | undefined): void {
    this.#variables.set(name, value);
  }

  fitsEnvironment(): boolean {
    return [...this.#variables].every(([name, value]) => process.env[name] === value);
  }

  hasChanged(): boolean {
    for (const [path, { status: before, onlyExistence }] of this.#paths) {
      const now = this.#statusOf(path, before);
      if (onlyExistence ? !before !== !now : before !== now) return true;
    }
    return false;
  }

  #statusOf(path: string, earlier?: FileStatus): FileStatus | undefined {
    try {
      return this.#fileSystem.statusNow(path, true, earlier);
    } catch {
      return undefined;
    }
  }
}

/** Keeps the results of a function that tracks each file that it learns of. */
export function memoize<Keys extends string[], T>(compute: (...keys: Keys) => T): (...keys: Keys) => T {
  const results = new Map<string, T>();
  return (...keys) => {
    const key = keys.join('\0');
    if (!results.has(key)) results.set(key, compute(...keys));
    return results.get(key) as T;
  };
}
