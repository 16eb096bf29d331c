import { type FSWatcher, watch } from 'node:fs';

/** Cuts a wait short when something happens in a folder. It only saves time, so one that cannot be watched is no loss. */
export class FolderWatcher {
  readonly #watchers = new Map<string, FSWatcher>();
  #wasWoken = false;
  #endWait = (): void => {};
  #isClosed = false;

  add(folder: string): void {
    if (this.#isClosed || this.#watchers.has(folder)) return;
    try {
      const watcher = watch(folder, { persistent: false }, () => this.wake());
      this.#watchers.set(
        folder,
        watcher.on('error', () => {}),
      );
    } catch {
      // It is missing, or the system allows no more watches.
    }
  }

  wake(): void {
    this.#wasWoken = true;
    this.#endWait();
  }

  /** Ends at once if it was woken since the last wait. */
  async wait(signal: AbortSignal): Promise<void> {
    const wake = (): void => this.wake();
    signal.throwIfAborted();
    signal.addEventListener('abort', wake);
    await new Promise<void>((resolve) => {
      this.#endWait = resolve;
      if (this.#wasWoken) resolve();
    });
    signal.removeEventListener('abort', wake);
    this.#wasWoken = false;
  }

  close(): void {
    this.#isClosed = true;
    for (const watcher of this.#watchers.values()) watcher.close();
  }
}
