import type { FileStatus } from '@treadle/core';
import { isSameStatus } from '@treadle/core/host';
import type { StatusSource } from '../../system/file-system.ts';

export type Seen = readonly [path: string, followsLink: boolean, status: FileStatus | undefined];

/** One check, as other threads get it. */
export interface CheckJob {
  /** The same for each check of the same paths, so that a helper parses them once. */
  readonly id: number;
  readonly chunksAsJson: SharedArrayBuffer;
  /** Shared: 1 for each chunk that a helper has found unchanged, and last the number of chunks that are taken. */
  readonly progress: Int32Array;
}

export interface BegunCheck {
  findChangedPath(source: StatusSource): string | undefined;
  /** Calls the helpers off. */
  end(): void;
}

const CHUNK_SIZE = 64;
const FEWEST_CHUNKS_TO_SHARE = 16;
/** Those of a build's configuration and execution. */
const CHECKS_THAT_A_HELPER_KEEPS = 2;

let checks = 0;

/**
 * Looks for a changed path. This thread goes from the first chunk to the last, while helpers may work backwards. It
 * skips what they have confirmed and never waits for them, so one that is slow or dead changes no result.
 */
export class StatusCheck {
  readonly #chunks: Seen[][] = [];
  readonly #id = ++checks;
  #asJson: SharedArrayBuffer | undefined;

  constructor(paths: readonly Seen[]) {
    for (let start = 0; start < paths.length; start += CHUNK_SIZE)
      this.#chunks.push(paths.slice(start, start + CHUNK_SIZE));
  }

  /** Sets the helpers going. The check tells of every write that came before this call. */
  begin(share?: (job: CheckJob) => void): BegunCheck {
    const count = this.#chunks.length;
    const progress = new Int32Array(new SharedArrayBuffer((count + 1) * Int32Array.BYTES_PER_ELEMENT));
    if (share && count >= FEWEST_CHUNKS_TO_SHARE) {
      this.#asJson ??= toSharedBytes(JSON.stringify(this.#chunks));
      share({ id: this.#id, chunksAsJson: this.#asJson, progress });
    }
    return {
      findChangedPath: (source) => this.#findChangedPath(source, progress),
      end: () => void Atomics.store(progress, count, count),
    };
  }

  #findChangedPath(source: StatusSource, progress: Int32Array): string | undefined {
    for (const [index, chunk] of this.#chunks.entries()) {
      const path = Atomics.load(progress, index) === 1 ? undefined : firstChangeIn(chunk, source);
      if (path !== undefined) return path;
    }
    return undefined;
  }
}

/** A helper's part. What it finds changed, or cannot read, is left to the check's own thread. */
export class CheckHelper {
  readonly #known = new Map<number, Seen[][]>();

  constructor(private readonly source: StatusSource) {}

  help({ id, chunksAsJson, progress }: CheckJob): void {
    const chunks: Seen[][] = this.#known.get(id) ?? JSON.parse(Buffer.from(chunksAsJson).toString());
    this.#known.delete(id);
    this.#known.set(id, chunks);
    for (const oldest of [...this.#known.keys()].slice(0, -CHECKS_THAT_A_HELPER_KEEPS)) this.#known.delete(oldest);
    try {
      for (;;) {
        const index = chunks.length - 1 - Atomics.add(progress, chunks.length, 1);
        if (index < 0) return;
        if (firstChangeIn(chunks[index] as Seen[], this.source) === undefined) Atomics.store(progress, index, 1);
      }
    } catch {
      return;
    }
  }
}

function firstChangeIn(chunk: readonly Seen[], source: StatusSource): string | undefined {
  for (const [path, followsLink, seen] of chunk) {
    // JSON has no `undefined`.
    const status = seen ?? undefined;
    if (!isSameStatus(status, source.statusNow(path, followsLink, status))) return path;
  }
  return undefined;
}

function toSharedBytes(text: string): SharedArrayBuffer {
  const bytes = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(bytes).write(text);
  return bytes;
}
