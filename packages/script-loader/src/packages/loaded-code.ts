import fs from 'node:fs';
import type { FileStatus } from '@treadle/core';
import { createFileSystem, type EngineFileSystem, ReadRecord } from '@treadle/engine';
import { attempt } from '@treadle/engine/system';

/**
 * Node loads a package once, and remembers where it found it. So what is learned about packages holds for as long as
 * the process lives, and a process that builds more than once has to end when any of it changes.
 */
export class LoadedCode {
  /** Not that of a build: what is tracked here need not be among the build's own reads as well. */
  readonly fileSystem: EngineFileSystem = createFileSystem(fs);
  /** A file may have been loaded at any time since the process started. */
  readonly #record = new ReadRecord({ startedAt: performance.timeOrigin });
  /** To Node, a path that it may not look at is as good as missing. */
  readonly #source = {
    statusNow: (path: string, followsLink: boolean, earlier?: FileStatus): FileStatus | undefined =>
      attempt(() => this.fileSystem.statusNow(path, followsLink, earlier)),
  };

  /** Whether the path exists. From now on, any change to it makes the loaded code count as out of date. */
  readonly track = memoize((path: string): boolean => {
    const status = this.#source.statusNow(path, true);
    this.#record.noteStatus(path, true, status);
    return status !== undefined;
  });

  /** Notes a variable that a package has read while it was loaded. */
  trackVariable(name: string, value: string | undefined): void {
    this.#record.noteVariable(name, value);
  }

  /** Only a new process can then be relied on. */
  markStale(reason: string): void {
    this.#record.markUnverifiable(reason);
  }

  /** Whether the code may already differ from its files. Unlike `hasChanged`, it looks at none. */
  get mayBeStale(): boolean {
    return this.#record.unverifiable !== undefined;
  }

  fitsEnvironment(): boolean {
    return this.#record.findChangedVariable(process.env) === undefined;
  }

  hasChanged(): boolean {
    return this.#record.findChangedFile(this.#source) !== undefined;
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
