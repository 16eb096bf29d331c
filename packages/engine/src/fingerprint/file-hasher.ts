import { createHash } from 'node:crypto';
import type { FileEntry, FileNormalizer, FileStatus, FileSystem } from '@treadle/core';
import { StateFormat } from '../state/state-file.ts';
import { ALGORITHM, hashText } from './hash.ts';

type Known = [stamp: string, hash: string];

const FORMAT = new StateFormat<[string, Known][]>('file-hashes', 1);
export const READ_AT_ONCE_BELOW = 1024 * 1024;
const MOST_UNUSED_ENTRIES = 300_000;

/** Hashes file contents. A file is read again unless its stamp proves that it has not changed. */
export class FileHasher {
  #known: Promise<Map<string, Known>> | undefined;
  readonly #used = new Set<string>();
  #isDirty = false;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly storeFile: string,
  ) {}

  async hash(path: string, status: FileStatus): Promise<string> {
    this.#known ??= FORMAT.read(this.fileSystem, this.storeFile).then((entries) => new Map(entries));
    const known = await this.#known;
    const entry = known.get(path);
    this.#used.add(path);
    if (entry && entry[0] === status.stamp) return entry[1];

    const startedAt = Date.now();
    const hash = await this.#read(path, status.size);
    if (status.changedAt < startedAt - clockTick(status)) {
      known.set(path, [status.stamp, hash]);
      this.#isDirty = true;
    }
    return hash;
  }

  /** The result is remembered for as long as the file has the same content. */
  async normalize({ path, relativePath, status }: FileEntry, normalizer: FileNormalizer): Promise<string | undefined> {
    const hash = await this.hash(path, status);
    const known = await (this.#known as Promise<Map<string, Known>>);
    const key = `${normalizer.id}\0${relativePath}\0${path}`;
    this.#used.add(key);
    let entry = known.get(key);
    if (entry?.[0] !== hash) {
      const content = await this.fileSystem.read(path);
      entry = [hashText(content), normalizer.normalize(content, relativePath) ?? ''];
      known.set(key, entry);
      this.#isDirty = true;
    }
    return entry[1] || undefined;
  }

  /** Losing these hashes costs only time, so a failure to save them is no failure of the build. */
  async save(): Promise<void> {
    if (!this.#isDirty || !this.#known) return;
    this.#isDirty = false;
    const all = [...(await this.#known)];
    const kept =
      all.length - this.#used.size > MOST_UNUSED_ENTRIES ? all.filter(([path]) => this.#used.has(path)) : all;
    await FORMAT.write(this.fileSystem, this.storeFile, kept).catch(() => {});
  }

  async #read(path: string, size: number): Promise<string> {
    if (size < READ_AT_ONCE_BELOW) return hashText(await this.fileSystem.read(path));
    const hash = createHash(ALGORITHM);
    for await (const chunk of this.fileSystem.openRead(path)) hash.update(chunk);
    return hash.digest('base64url');
  }
}

/** Two writes within one tick of the file system's clock can leave the same stamp. Some count in whole seconds. */
function clockTick({ changedAt }: FileStatus): number {
  return changedAt % 1000 === 0 ? 3000 : 100;
}
