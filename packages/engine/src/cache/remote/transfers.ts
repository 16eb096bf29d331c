import type { EngineFileSystem } from '../../system/file-system.ts';
import { DamagedEntry, EntryReader, type Manifest } from '../entry-format.ts';
import type { LocalCache } from '../local-cache.ts';
import { type CacheServer, Refusal } from './cache-server.ts';
import { linksOutOfOutputs } from './escaping-link.ts';
import { compress, decompress, encodeHeader, LARGEST_ENTRY, nameOf, readHeader, WITHDRAWN } from './remote-format.ts';

/** Moves entries between the local cache and the server. None is held in memory. */
export class Transfers {
  constructor(
    readonly server: CacheServer,
    private readonly local: LocalCache,
    private readonly fileSystem: EngineFileSystem,
    private readonly signingKey: string | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** Tells whether the server had the entry. If so, it has been verified, and is in the local cache. */
  download(key: string, taskPath: string): Promise<boolean> {
    return this.server.get(nameOf(key), async (bytes) => {
      const reader = new EntryReader(bytes);
      const contents = await readHeader(reader, key, this.signingKey);
      if (contents.size === WITHDRAWN.size) return false;
      await this.local.add(key, taskPath, decompress(reader, contents), rejectEscapingLinks);
      return true;
    });
  }

  async upload(key: string): Promise<void> {
    const { local, fileSystem } = this;
    // Another build may have trimmed the cache.
    if (!(await fileSystem.lstat(local.fileOf(key)))) return;
    await local.withTemporaryFile(async (file) => {
      const contents = await compress(fileSystem, local.fileOf(key), file, this.signal);
      if (Math.max(contents.size, contents.compressedSize) > LARGEST_ENTRY) throw new Refusal(413);
      const header = encodeHeader(key, contents, this.signingKey);
      await this.server.put(nameOf(key), {
        length: header.length + contents.compressedSize,
        async *open() {
          yield header;
          yield* fileSystem.openRead(file);
        },
      });
    });
  }

  /** The protocol cannot delete, so the entry is replaced by one that counts as a miss. */
  withdraw(key: string): Promise<void> {
    const header = encodeHeader(key, WITHDRAWN, this.signingKey);
    return this.server.put(nameOf(key), {
      length: header.length,
      async *open() {
        yield header;
      },
    });
  }
}

function rejectEscapingLinks({ items }: Manifest): void {
  if (items.some(linksOutOfOutputs)) throw new DamagedEntry("it holds a link that leads out of the task's outputs.");
}
