import type { FileStatus } from '@treadle/core';
import type { EngineFileSystem } from '../host/file-system.ts';

export type Seen = readonly [path: string, followsLink: boolean, status: FileStatus | undefined];

/** One sweep, as other threads get it. */
export interface SweepJob {
  /** Each chunk as JSON, which is much quicker to hand over than objects. */
  readonly chunks: readonly string[];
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

/**
 * Looks for a changed path. This thread goes from the first chunk to the last, while helpers may work backwards. It
 * skips what they have confirmed and never waits for them, so one that is slow or dead changes no result.
 */
export class StatusSweep {
  readonly #chunks: Seen[][] = [];
  #asJson: string[] | undefined;

  constructor(paths: readonly Seen[]) {
    for (let start = 0; start < paths.length; start += CHUNK_SIZE)
      this.#chunks.push(paths.slice(start, start + CHUNK_SIZE));
  }

  /** Sets the helpers going. The sweep tells of every write that came before this call. */
  begin(share?: (job: SweepJob) => void): BegunSweep {
    const count = this.#chunks.length;
    const progress = new Int32Array(new SharedArrayBuffer((count + 1) * Int32Array.BYTES_PER_ELEMENT));
    if (share && count >= FEWEST_CHUNKS_TO_SHARE) {
      this.#asJson ??= this.#chunks.map((chunk) =>
        JSON.stringify(chunk.map(([path, followsLink, status]) => [path, followsLink, stampOf(status)])),
      );
      share({ chunks: this.#asJson, progress });
    }
    return {
      findChangedPath: (fileSystem) => this.#findChangedPath(fileSystem, progress),
      end: () => void Atomics.store(progress, count, count),
    };
  }

  #findChangedPath(fileSystem: EngineFileSystem, progress: Int32Array): string | undefined {
    for (const [index, chunk] of this.#chunks.entries()) {
      if (Atomics.load(progress, index) === 1) continue;
      for (const [path, followsLink, status] of chunk) {
        if (fileSystem.statusNow(path, followsLink, status) !== status) return path;
      }
    }
    return undefined;
  }
}

/** A helper's part. What it finds changed, or cannot read, is left to the sweep's own thread. */
export function helpSweep(fileSystem: EngineFileSystem, { chunks, progress }: SweepJob): void {
  for (;;) {
    const index = chunks.length - 1 - Atomics.add(progress, chunks.length, 1);
    if (index < 0) return;
    const paths: [string, boolean, string][] = JSON.parse(chunks[index] as string);
    try {
      const isSame = paths.every(([path, follows, stamp]) => stampOf(fileSystem.statusNow(path, follows)) === stamp);
      if (isSame) Atomics.store(progress, index, 1);
    } catch {
      return;
    }
  }
}

function stampOf(status: FileStatus | undefined): string {
  return status ? `${status.stamp} ${status.kind} ${status.mode}` : '';
}
