import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { READ_AT_ONCE_BELOW } from '../files/file-hasher.ts';
import type { BuildRequest } from '../host/request.ts';
import { errorMessage } from '../system/errors.ts';
import type { EngineFileSystem } from '../system/file-system.ts';
import { EntryReader, FORMAT_VERSION, type Manifest } from './entry-format.ts';
import { SizeLimit } from './size-limit.ts';

const DEFAULT_MAX_SIZE_MB = 5000;

export interface OpenEntry {
  readonly manifest: Manifest;
  /** At the start of the files' content. */
  readonly reader: EntryReader;
  close(): void;
}

/** The build cache in `$TREADLE_HOME`: one file for each key, shared by all builds on the machine. */
export class LocalCache {
  readonly #fileSystem: EngineFileSystem;
  readonly #directory: string;
  readonly #limit: SizeLimit;
  readonly #storedBy = new Map<string, string>();
  #addedSize = 0;
  #canStore = true;

  constructor(
    { fileSystem, homeDirectory }: BuildRequest,
    { maxSizeMb = DEFAULT_MAX_SIZE_MB }: { readonly maxSizeMb?: number } = {},
    private readonly warn: (text: string) => void,
  ) {
    this.#fileSystem = fileSystem;
    this.#directory = join(homeDirectory, 'build-cache', `v${FORMAT_VERSION}`);
    this.#limit = new SizeLimit(fileSystem, this.#directory, maxSizeMb * 1_000_000);
  }

  fileOf(key: string): string {
    return join(this.#directory, key);
  }

  async open(key: string, taskPath: string): Promise<OpenEntry | undefined> {
    const file = this.fileOf(key);
    try {
      const entry = await this.#read(file, key);
      if (entry) await this.#fileSystem.touch(file).catch(() => {});
      return entry;
    } catch (error) {
      this.warn(`Running '${taskPath}', as its cache entry could not be used: ${errorMessage(error)}`);
      await this.remove(key);
      return undefined;
    }
  }

  /** Tells whether it was stored. After one failure, this build stores nothing more. */
  async store(key: string, taskPath: string, content: () => AsyncIterable<Buffer>): Promise<boolean> {
    if (!this.#canStore) return false;
    try {
      await this.add(key, taskPath, content());
      return true;
    } catch (error) {
      if (this.#canStore) this.warn(`Nothing more is stored in the build cache in this build: ${errorMessage(error)}`);
      this.#canStore = false;
      return false;
    }
  }

  /** Others see the whole entry or none, and none if `content` or `check` throws. */
  add(
    key: string,
    taskPath: string,
    content: AsyncIterable<Buffer>,
    check?: (manifest: Manifest) => void,
  ): Promise<void> {
    return this.withTemporaryFile(async (temporary) => {
      await pipeline(inBatches(content), this.#fileSystem.openWrite(temporary));
      const entry = check && (await this.#read(temporary, key));
      entry?.close();
      if (entry) check?.(entry.manifest);
      const status = await this.#fileSystem.lstat(temporary);
      await this.#fileSystem.rename(temporary, this.fileOf(key));
      this.#addedSize += status?.size ?? 0;
      this.#storedBy.set(taskPath, key);
    });
  }

  async withTemporaryFile(use: (file: string) => Promise<void>): Promise<void> {
    const name = `${randomUUID()}.tmp`;
    await this.#fileSystem.makeDirectory(this.#directory);
    await use(this.fileOf(name)).finally(() => this.remove(name));
  }

  async remove(key: string): Promise<void> {
    await this.#fileSystem.remove(this.fileOf(key)).catch(() => {});
  }

  /** Takes back what a task stored in this build. */
  async retract(taskPath: string): Promise<void> {
    const key = this.#storedBy.get(taskPath);
    if (key) await this.remove(key);
  }

  async trim(): Promise<void> {
    if (this.#addedSize > 0) await this.#limit.enforce(this.#addedSize);
  }

  async #read(file: string, key: string): Promise<OpenEntry | undefined> {
    const status = await this.#fileSystem.lstat(file).catch(() => undefined);
    if (!status) return undefined;
    const isSmall = status.kind === 'file' && status.size < READ_AT_ONCE_BELOW;
    const reader = new EntryReader(isSmall ? await this.#fileSystem.read(file) : this.#fileSystem.openRead(file));
    try {
      return { manifest: await reader.readManifest(key), reader, close: () => reader.close() };
    } catch (error) {
      reader.close();
      throw error;
    }
  }
}

/** Each write takes a trip to another thread, and most files of an entry are small. */
async function* inBatches(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let batch: Buffer[] = [];
  let size = 0;
  for await (const piece of pieces) {
    batch.push(piece);
    size += piece.length;
    if (size < READ_AT_ONCE_BELOW) continue;
    yield Buffer.concat(batch);
    [batch, size] = [[], 0];
  }
  yield Buffer.concat(batch);
}
