import type { BuildEvent } from '@treadle/engine';

/** A build whose reader has gone away is still finished, unless it comes to a task that may never end. */
export class EndlessTasks {
  readonly #running = new Set<string>();
  readonly #stop = new AbortController();
  /** Aborted when such a task runs unheard. */
  readonly signal: AbortSignal = this.#stop.signal;

  constructor(private readonly readerGone: AbortSignal) {
    readerGone.addEventListener('abort', this.#check);
  }

  handle(event: BuildEvent): void {
    if (event.type === 'task-acting' && event.mayNeverEnd) {
      this.#running.add(event.task);
      this.#check();
    } else if (event.type === 'task-finished') {
      this.#running.delete(event.task);
    } else if (event.type === 'build-finished') {
      this.readerGone.removeEventListener('abort', this.#check);
    }
  }

  readonly #check = (): void => {
    if (this.readerGone.aborted && this.#running.size > 0) this.#stop.abort(this.readerGone.reason);
  };
}
