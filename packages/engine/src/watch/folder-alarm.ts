import { type FSWatcher, watch } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

/** Cuts a wait short when something happens in a folder. It only saves time, so one that cannot be watched is no loss. */
export class FolderAlarm {
  readonly #watchers = new Map<string, FSWatcher>();
  #ringing = new AbortController();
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
    this.#ringing.abort();
  }

  async wait(milliseconds: number, { signal, ref }: { signal: AbortSignal; ref: boolean }): Promise<void> {
    const ring = (): void => this.ring();
    signal.throwIfAborted();
    signal.addEventListener('abort', ring);
    await delay(milliseconds, undefined, { signal: this.#ringing.signal, ref }).catch(() => {});
    signal.removeEventListener('abort', ring);
    this.#ringing = new AbortController();
  }

  close(): void {
    this.#isClosed = true;
    for (const watcher of this.#watchers.values()) watcher.close();
  }
}
