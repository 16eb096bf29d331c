import { join } from 'node:path';
import { StateFormat } from '../files/state-file.ts';
import type { EngineFileSystem } from '../system/file-system.ts';

/** The size of the cache when its entries were last counted, plus all that builds have added since. */
interface Estimate {
  readonly size: number;
  readonly countedAt: number;
}

const ESTIMATE = new StateFormat<Estimate>('cache-size', 1);
/** An estimate misses what a killed build has stored, and one of two builds that end together. */
const AGE_OF_STALE_ESTIMATE_MS = 60 * 60 * 1000;
const AGE_OF_ABANDONED_WRITE_MS = 60 * 60 * 1000;
/** A cache that is trimmed to its very limit would have to be counted again after each build. */
const SHARE_LEFT_BY_TRIMMING = 0.9;

/** Keeps a folder of cache entries within a size, and looks at each entry only when it may have outgrown that. */
export class SizeLimit {
  constructor(
    private readonly fileSystem: EngineFileSystem,
    private readonly directory: string,
    private readonly maxSize: number,
  ) {}

  async enforce(addedSize: number): Promise<void> {
    const file = `${this.directory}.size`;
    const known = await ESTIMATE.read(this.fileSystem, file);
    const isFresh = known && Math.abs(Date.now() - known.countedAt) < AGE_OF_STALE_ESTIMATE_MS;
    const estimate =
      isFresh && known.size + addedSize <= this.maxSize
        ? { size: known.size + addedSize, countedAt: known.countedAt }
        : { size: await this.#trim(), countedAt: Date.now() };
    await ESTIMATE.overwrite(this.fileSystem, file, estimate).catch(() => {});
  }

  /** Removes the least recently used entries if there are too many, and returns the size of the rest. */
  async #trim(): Promise<number> {
    const { fileSystem, directory, maxSize } = this;
    const remove = (path: string): Promise<void> => fileSystem.remove(path).catch(() => {});
    const entries: { path: string; size: number; usedAt: number }[] = [];
    for (const name of await fileSystem.list(directory).catch(() => [])) {
      const path = join(directory, name);
      const status = await fileSystem.lstat(path).catch(() => undefined);
      if (!status) continue;
      const isBeingWritten = name.endsWith('.tmp');
      // One that could never fit must not push out all the others.
      if (isBeingWritten ? Date.now() - status.changedAt > AGE_OF_ABANDONED_WRITE_MS : status.size > maxSize) {
        await remove(path);
      } else if (!isBeingWritten) entries.push({ path, size: status.size, usedAt: status.changedAt });
    }

    let total = entries.reduce((sum, { size }) => sum + size, 0);
    if (total <= maxSize) return total;
    const allButNewest = entries.sort((a, b) => a.usedAt - b.usedAt).slice(0, -1);
    for (const { path, size } of allButNewest) {
      if (total <= maxSize * SHARE_LEFT_BY_TRIMMING) break;
      await remove(path);
      total -= size;
    }
    return total;
  }
}
