import type { FileStatus } from '@treadle/core';
import type { EngineFileSystem } from '../host/file-system.ts';

export type Seen = readonly [path: string, followsLink: boolean, status: FileStatus | undefined];

/** One sweep, as other threads get it. */
export interface SweepJob {
  /** The same for each sweep of the same paths, so that a helper parses them once. */
  readonly id: number;
  readonly chunksAsJson: SharedArrayBuffer;
  /** Shared: 1 for each chunk that a helper has found unchanged, and last the number of chunks that are taken. */
  readonly progress: Int32Array;
}

export interface BegunSweep {
  findChangedPath(fileSystem: EngineFileSystem): string | undefined;
  /** Calls the helpers off. */
  end(): void;
}

const CHUNK_SIZE = 64;
const FEWEST_CHUNKS_TO_SHARE = 16;
/** Those of a build's configuration and execution. */
const SWEEPS_THAT_A_HELPER_KEEPS = 2;

let sweeps = 0;

/**
 * Looks for a changed path. This thread goes from the first chunk to the last, while helpers may work backwards. It
 * skips what they have confirmed and never waits for them, so one that is slow or dead changes no result.
 */
export class StatusSweep {
  readonly #chunks: Seen[][] = [];
  readonly #id = ++sweeps;
  #asJson: SharedArrayBuffer | undefined;

  constructor(paths: readonly Seen[]) {
    for (let start = 0; start < paths.length; start += CHUNK_SIZE)
      this.#chunks.push(paths.slice(start, start + CHUNK_SIZE));
  }

  /** Sets the helpers going. The sweep tells of every write that came before this call. */
  begin(share?: (job: SweepJob) => void): BegunSweep {
    const count = this.#chunks.length;
    const progress = new Int32Array(new SharedArrayBuffer((count + 1) * Int32Array.BYTES_PER_ELEMENT));
    if (share && count >= FEWEST_CHUNKS_TO_SHARE) {
      this.#asJson ??= toSharedBytes(JSON.stringify(this.#chunks));
      share({ id: this.#id, chunksAsJson: this.#asJson, progress });
    }
    return {
      findChangedPath: (fileSystem) => this.#findChangedPath(fileSystem, progress),
      end: () => void Atomics.store(progress, count, count),
    };
  }

  #findChangedPath(fileSystem: EngineFileSystem, progress: Int32Array): string | undefined {
    for (const [index, chunk] of this.#chunks.entries()) {
      const path = Atomics.load(progress, index) === 1 ? undefined : firstChangeIn(chunk, fileSystem);
      if (path !== undefined) return path;
    }
    return undefined;
  }
}

/** A helper's part. What it finds changed, or cannot read, is left to the sweep's own thread. */
export class SweepHelper {
  readonly #known = new Map<number, Seen[][]>();

  constructor(private readonly fileSystem: EngineFileSystem) {}

  help({ id, chunksAsJson, progress }: SweepJob): void {
    const chunks: Seen[][] = this.#known.get(id) ?? JSON.parse(Buffer.from(chunksAsJson).toString());
    this.#known.delete(id);
    this.#known.set(id, chunks);
    for (const oldest of [...this.#known.keys()].slice(0, -SWEEPS_THAT_A_HELPER_KEEPS)) this.#known.delete(oldest);
    try {
      for (;;) {
        const index = chunks.length - 1 - Atomics.add(progress, chunks.length, 1);
        if (index < 0) return;
        if (firstChangeIn(chunks[index] as Seen[], this.fileSystem) === undefined) Atomics.store(progress, index, 1);
      }
    } catch {
      return;
    }
  }
}

function firstChangeIn(chunk: readonly Seen[], fileSystem: EngineFileSystem): string | undefined {
  for (const [path, followsLink, seen] of chunk) {
    // JSON has no `undefined`.
    const status = seen ?? undefined;
    if (fileSystem.statusNow(path, followsLink, status) !== status) return path;
  }
  return undefined;
}

function toSharedBytes(text: string): SharedArrayBuffer {
  const bytes = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(bytes).write(text);
  return bytes;
}
