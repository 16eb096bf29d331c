const TICK_MS = 50;
const ANSWERS_PER_REFILL = 20;
const BYTES_PER_REFILL = 2_000_000;

/**
 * How much longer a build will wait for a server. It runs down while any request is open, and answers and bytes earn
 * it back. A timeout for each request would not do: a server could trickle for ever, or be slow a thousand times.
 */
export class WaitBudget {
  #leftMs: number;
  #openRequests = 0;
  #clock: NodeJS.Timeout | undefined;

  constructor(
    private readonly fullMs: number,
    private readonly onLost: () => void,
  ) {
    this.#leftMs = fullMs;
  }

  async during<T>(request: () => Promise<T>): Promise<T> {
    // Ticks are counted and not timed, so that a busy or sleeping machine is not held against the server.
    if (this.#openRequests++ === 0) this.#clock = setInterval(() => this.#tick(), TICK_MS).unref();
    try {
      return await request();
    } finally {
      if (--this.#openRequests === 0) clearInterval(this.#clock);
    }
  }

  noteAnswer(): void {
    this.#earn(1 / ANSWERS_PER_REFILL);
  }

  /** Passes bytes on, and counts them. */
  async *meter(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const piece of bytes) {
      this.#earn(piece.length / BYTES_PER_REFILL);
      yield piece;
    }
  }

  #earn(share: number): void {
    this.#leftMs = Math.min(this.fullMs, this.#leftMs + share * this.fullMs);
  }

  #tick(): void {
    this.#leftMs -= TICK_MS;
    if (this.#leftMs <= 0) this.onLost();
  }
}
