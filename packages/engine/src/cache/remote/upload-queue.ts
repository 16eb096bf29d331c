const MOST_AT_ONCE = 8;

/** Runs a few uploads at a time, beside the build. None of them may throw. */
export class UploadQueue {
  readonly #waiting: (() => Promise<void>)[] = [];
  readonly #running = new Set<Promise<void>>();

  get size(): number {
    return this.#waiting.length + this.#running.size;
  }

  add(upload: () => Promise<void>): void {
    this.#waiting.push(upload);
    this.#startNext();
  }

  async drain(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  #startNext(): void {
    const upload = this.#running.size < MOST_AT_ONCE ? this.#waiting.shift() : undefined;
    if (!upload) return;
    const running: Promise<void> = upload().finally(() => {
      this.#running.delete(running);
      this.#startNext();
    });
    this.#running.add(running);
  }
}
