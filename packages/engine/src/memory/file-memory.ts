import type { FileStatus, FileSystem } from '@treadle/core';
import { hasSettled } from '@treadle/core';
import { stampCoversEntries } from '@treadle/core/host';
import type { EngineFileSystem } from '../host/file-system.ts';

/** One path, with what the file system last said about it. An unchanged path keeps the same status object. */
interface Sighting {
  readonly path: string;
  readonly followsLink: boolean;
  status: FileStatus | undefined;
  moment: number;
}

interface Result {
  readonly value: unknown;
  readonly given: readonly unknown[];
  readonly sightings: readonly Sighting[];
  readonly statuses: readonly (FileStatus | undefined)[];
  build: number;
}

const BUILDS_TO_KEEP = 20;

/**
 * Remembers what was worked out from files, for as long as they stay as they are. Nothing is taken on trust: each
 * build asks the file system again about every path behind a result, and so does each step that follows a write.
 */
export class FileMemory {
  #sightings = new Map<string, Sighting>();
  readonly #results = new Map<string, Result>();
  #expiries = 0;
  #build = 0;

  constructor(private readonly fileSystem: EngineFileSystem) {}

  /** To be called whenever files may have been written other than through the port. */
  expire(): void {
    this.#expiries++;
  }

  startBuild(): void {
    this.expire();
    if (++this.#build % BUILDS_TO_KEEP === 0) this.#forgetUnused();
  }

  /**
   * The result of `compute`, which may depend only on the key, on `given` (compared by identity) and on what it reads
   * through the file system that it is handed. While those are the same, so is the object that is returned.
   */
  remember<T>(key: string, given: readonly unknown[], compute: (fileSystem: FileSystem) => Promise<T>): T | Promise<T> {
    const known = this.#results.get(key);
    if (!known || !this.#holds(known, given)) return this.#compute(key, given, compute);
    known.build = this.#build;
    return known.value as T;
  }

  #holds({ given: earlier, sightings, statuses }: Result, given: readonly unknown[]): boolean {
    if (earlier.length !== given.length || earlier.some((value, index) => value !== given[index])) return false;
    const moment = this.#moment;
    for (let index = 0; index < sightings.length; index++) {
      if (this.#refresh(sightings[index] as Sighting, moment) !== statuses[index]) return false;
    }
    return true;
  }

  async #compute<T>(key: string, given: readonly unknown[], compute: (files: FileSystem) => Promise<T>): Promise<T> {
    const { fileSystem } = this;
    const startedAt = Date.now();
    const seen = new Map<Sighting, FileStatus | undefined>();
    let isRepeatable = true;
    const look = (path: string, followsLink: boolean): FileStatus | undefined => {
      const sighting = this.#sight(path, followsLink);
      const { status } = sighting;
      if (!seen.has(sighting)) seen.set(sighting, status);
      if (status && !hasSettled(status, startedAt)) isRepeatable = false;
      return status;
    };
    const stat = (path: string): FileStatus | undefined => {
      const own = look(path, false);
      return own?.kind === 'link' ? look(path, true) : own;
    };
    const failed = (error: unknown): never => {
      // A missing file is an answer. Any other failure may pass without the file changing.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') isRepeatable = false;
      throw error;
    };

    this.#results.delete(key);
    const value = await compute({
      ...fileSystem,
      stat: async (path) => stat(path),
      lstat: async (path) => look(path, false),
      read: (path) => {
        stat(path);
        return fileSystem.read(path).catch(failed);
      },
      list: (path) => {
        const status = stat(path);
        if (!status || !stampCoversEntries(status)) isRepeatable = false;
        return fileSystem.list(path).catch(failed);
      },
    });
    if (isRepeatable) {
      const [sightings, statuses] = [[...seen.keys()], [...seen.values()]];
      this.#results.set(key, { value, given, sightings, statuses, build: this.#build });
    }
    return value;
  }

  get #moment(): number {
    return this.#expiries + this.fileSystem.writeCount();
  }

  #sight(path: string, followsLink: boolean): Sighting {
    const key = keyOf(path, followsLink);
    let sighting = this.#sightings.get(key);
    if (!sighting) {
      sighting = { path, followsLink, status: undefined, moment: -1 };
      this.#sightings.set(key, sighting);
    }
    this.#refresh(sighting, this.#moment);
    return sighting;
  }

  #refresh(sighting: Sighting, moment: number): FileStatus | undefined {
    if (sighting.moment !== moment) {
      sighting.status = this.fileSystem.statusNow(sighting.path, sighting.followsLink, sighting.status);
      sighting.moment = moment;
    }
    return sighting.status;
  }

  #forgetUnused(): void {
    this.#sightings = new Map();
    for (const [key, { build, sightings }] of this.#results) {
      if (build < this.#build - BUILDS_TO_KEEP) this.#results.delete(key);
      else for (const sighting of sightings) this.#sightings.set(keyOf(sighting.path, sighting.followsLink), sighting);
    }
  }
}

function keyOf(path: string, followsLink: boolean): string {
  return followsLink ? `${path}\0` : path;
}
