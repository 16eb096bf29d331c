import { createHash } from 'node:crypto';
import type { FileEntry, FileNormalizer, FileStatus, FileSystem } from '@treadle/core';
import { hasSettled } from '@treadle/core';
import { ALGORITHM, hashText } from '../system/hash.ts';
import { StateFormat } from './state-file.ts';

/** What was learned from a file, and from which version of it: by stamp, or for a normalised one by hash. */
type Known = [version: string, result: string];

const FORMAT = new StateFormat<[string, Known][]>('file-hashes', 2);
export const READ_AT_ONCE_BELOW = 1024 * 1024;
const MOST_UNUSED_ENTRIES = 300_000;

/** Hashes file contents. A file is read again unless its stamp proves that it has not changed. */
export class FileHasher {
  #known = new Map<string, Known>();
  #loading: Promise<void> | undefined;
  readonly #used = new WeakSet<Known>();
  #isDirty = false;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly storeFile: string,
  ) {}

  /** The hash, if the file need not be read for it. It spares loops over many files a promise for each. */
  knownHash(path: string, { stamp }: FileStatus): string | undefined {
    return this.#recall(path, stamp);
  }

  async hash(path: string, status: FileStatus): Promise<string> {
    this.#loading ??= FORMAT.read(this.fileSystem, this.storeFile).then((entries) => {
      this.#known = new Map(entries);
    });
    await this.#loading;
    const known = this.knownHash(path, status);
    if (known !== undefined) return known;

    const startedAt = Date.now();
    const hash = await this.#read(path, status.size);
    if (hasSettled(status, startedAt)) this.#learn(path, [status.stamp, hash]);
    return hash;
  }

  /** The result is remembered for as long as the file has the same content. */
  async normalize({ path, relativePath, status }: FileEntry, normalizer: FileNormalizer): Promise<string | undefined> {
    const key = `${normalizer.id}\0${relativePath}\0${path}`;
    let result = this.#recall(key, this.knownHash(path, status) ?? (await this.hash(path, status)));
    if (result === undefined) {
      const content = await this.fileSystem.read(path);
      result = normalizer.normalize(content, relativePath) ?? '';
      this.#learn(key, [hashText(content), result]);
    }
    return result || undefined;
  }

  /** Losing these hashes costs only time, so a failure to save them is no failure of the build. */
  async save(): Promise<void> {
    if (!this.#isDirty) return;
    this.#isDirty = false;
    const used = [...this.#known].filter(([, known]) => this.#used.has(known));
    if (this.#known.size - used.length > MOST_UNUSED_ENTRIES) this.#known = new Map(used);
    await FORMAT.write(this.fileSystem, this.storeFile, [...this.#known]).catch(() => {});
  }

  #recall(key: string, version: string): string | undefined {
    const known = this.#known.get(key);
    if (known?.[0] !== version) return undefined;
    this.#used.add(known);
    return known[1];
  }

  #learn(key: string, known: Known): void {
    this.#known.set(key, known);
    this.#used.add(known);
    this.#isDirty = true;
  }

  async #read(path: string, size: number): Promise<string> {
    if (size < READ_AT_ONCE_BELOW) return hashText(await this.fileSystem.read(path));
    const hash = createHash(ALGORITHM);
    for await (const chunk of this.fileSystem.openRead(path)) hash.update(chunk);
    return hash.digest('base64url');
  }
}
