import { existsSync, type FSWatcher, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../registry.ts';

/**
 * A file that a command in the root folder touches before it does anything else. That is only a hint: it may get lost,
 * or be meant for another daemon.
 */
export class Doorbell {
  readonly #file: string;
  #watcher: FSWatcher | undefined;

  constructor(
    folder: string,
    root: string,
    private readonly onRing: () => void,
  ) {
    this.#file = join(folder, `${root.replace(/\W/g, '_').slice(-80)}.bell`);
  }

  /** To be called now and then, since another daemon of the same folder removes the file when it leaves. */
  install(): void {
    if (process.platform === 'win32' || (this.#watcher && existsSync(this.#file))) return;
    this.#watcher?.close();
    attempt(() => writeFileSync(this.#file, '', { flag: 'wx' }));
    this.#watcher = attempt(() => watch(this.#file, { persistent: false }, this.onRing).on('error', () => {}));
  }

  remove(): void {
    attempt(() => rmSync(this.#file));
  }
}
