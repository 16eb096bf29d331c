import { existsSync, type FSWatcher, rmSync, watch, writeFileSync } from 'node:fs';
import { attempt } from '@treadle/engine/system';

/**
 * Watches the file that a command in the root folder touches before it does anything else. That is only a hint: it may
 * get lost, or be meant for another daemon.
 */
export class CommandStartWatcher {
  #watcher: FSWatcher | undefined;

  constructor(
    private readonly file: string,
    private readonly onStart: () => void,
  ) {}

  /** To be called now and then, since another daemon of the same folder removes the file when it leaves. */
  install(): void {
    if (process.platform === 'win32' || (this.#watcher && existsSync(this.file))) return;
    this.#watcher?.close();
    attempt(() => writeFileSync(this.file, '', { flag: 'wx' }));
    this.#watcher = attempt(() => watch(this.file, { persistent: false }, this.onStart).on('error', () => {}));
  }

  remove(): void {
    attempt(() => rmSync(this.file));
  }
}
