import { type FSWatcher, watch } from 'node:fs';

/** Cuts a wait short when something happens in a folder. It only saves time, so one that cannot be watched is no loss. */
export class FolderAlarm {
  readonly #watchers = new Map<string, FSWatcher>();
  #hasRung = false;
  #wake = (): void => {};
  #isClosed = false;

  add(folder: string): void {
    if (this.#isClosed || this.#watchers.has(folder)) return;
    try {
      const watcher = watch(folder, { persistent: false }, () => this.ring());
      this.#watchers.set(
        folder,
        watcher.on('error', () => {}),
      );
    } catch {
      // It is missing, or the system allows no more watches.
    }
  }

  ring(): void {
    this.#hasRung = true;
    this.#wake();
  }

  /** Ends at once if it has rung since the last wait. */
  async wait(signal: AbortSignal): Promise<void> {
    const ring = (): void => this.ring();
    signal.throwIfAborted();
    signal.addEventListener('abort', ring);
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      if (this.#hasRung) resolve();
    });
    signal.removeEventListener('abort', ring);
    this.#hasRung = false;
  }

  close(): void {
    this.#isClosed = true;
    for (const watcher of this.#watchers.values()) watcher.close();
  }
}
