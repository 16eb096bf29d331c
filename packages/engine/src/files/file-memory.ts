import type { FileStatus } from '@treadle/core';
import type { EngineFileSystem } from '../system/file-system.ts';
import { ReadRecord } from './reads/read-record.ts';
import { tracedFileSystem } from './reads/traced-file-system.ts';

interface Result {
  readonly value: unknown;
  readonly given: readonly unknown[];
  readonly record: ReadRecord;
  build: number;
}

const BUILDS_TO_KEEP = 20;

/**
 * Remembers what was worked out from files, for as long as they stay as they are. Nothing is taken on trust: each
 * build asks the file system again about every path behind a result, and so does each step that follows a write.
 */
export class FileMemory {
  readonly #results = new Map<string, Result>();
  /** Many results rest on the same paths, and one look at each will do until something is written. */
  readonly #statuses = new Map<string, { status: FileStatus | undefined; moment: number }>();
  readonly #withFewerLooks: EngineFileSystem;
  #expiries = 0;
  #build = 0;

  constructor(private readonly fileSystem: EngineFileSystem) {
    this.#withFewerLooks = {
      ...fileSystem,
      statusNow: (path, followsLink, earlier) => {
        const own = this.#statusOf(path, false, earlier);
        return followsLink && own?.kind === 'link' ? this.#statusOf(path, true, earlier) : own;
      },
    };
  }

  /** To be called whenever files may have been written other than through the port. */
  expire(): void {
    this.#expiries++;
  }

  startBuild(): void {
    this.expire();
    if (++this.#build % BUILDS_TO_KEEP !== 0) return;
    this.#statuses.clear();
    for (const [key, { build }] of this.#results) if (build < this.#build - BUILDS_TO_KEEP) this.#results.delete(key);
  }

  /**
   * The result of `compute`, which may depend only on the key, on `given` (compared by identity) and on what it reads
   * through the file system that it is handed. While those are the same, so is the object that is returned.
   */
  remember<T>(
    key: string,
    given: readonly unknown[],
    compute: (files: EngineFileSystem) => Promise<T>,
  ): T | Promise<T> {
    const known = this.#results.get(key);
    const isGivenSame = known?.given.length === given.length && known.given.every((value, at) => value === given[at]);
    if (!isGivenSame || known.record.findChangedFile(this.#withFewerLooks)) return this.#compute(key, given, compute);
    known.build = this.#build;
    return known.value as T;
  }

  async #compute<T>(
    key: string,
    given: readonly unknown[],
    compute: (files: EngineFileSystem) => Promise<T>,
  ): Promise<T> {
    const record = new ReadRecord();
    this.#results.delete(key);
    const value = await compute(
      tracedFileSystem(this.#withFewerLooks, () => (record.unverifiable ? undefined : record)),
    );
    if (record.restsOnStatuses) this.#results.set(key, { value, given, record, build: this.#build });
    return value;
  }

  #statusOf(path: string, followsLink: boolean, earlier: FileStatus | undefined): FileStatus | undefined {
    const [key, moment] = [followsLink ? `${path}\0` : path, this.#expiries + this.fileSystem.writeCount()];
    const known = this.#statuses.get(key);
    if (known?.moment === moment) return known.status;
    const status = this.fileSystem.statusNow(path, followsLink, known ? known.status : earlier);
    if (!known) this.#statuses.set(key, { status, moment });
    else [known.status, known.moment] = [status, moment];
    return status;
  }
}
