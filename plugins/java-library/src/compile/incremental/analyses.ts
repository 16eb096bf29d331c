import type { FileStatus, Project } from '@treadle/core';

const MOST_BYTES = 96 * 1024 * 1024;

/** What has been worked out from sources and class files. It lasts as long as the daemon, and as each file's stamp. */
export class Analyses {
  readonly #known = new Map<string, { readonly stamp: string; readonly size: number; readonly result: unknown }>();
  #bytes = 0;

  static of(project: Project): Analyses {
    const id = `treadle.java-analyses ${import.meta.url}`;
    return project.service({ id, create: () => new Analyses(), isReusable: () => true });
  }

  recall<T>(key: string, status: FileStatus): T | undefined {
    const known = this.#known.get(key);
    return known?.stamp === status.stamp ? (known.result as T) : undefined;
  }

  async learn<T>(key: string, { stamp, size, changedAt }: FileStatus, analyse: () => Promise<T>): Promise<T> {
    // Two writes within one tick of the file system's clock can leave the same stamp. Some count in whole seconds.
    const hasSettled = changedAt < Date.now() - (changedAt % 1000 === 0 ? 3000 : 100);
    const result = await analyse();
    this.#forget(key);
    if (!hasSettled) return result;
    this.#known.set(key, { stamp, size, result });
    this.#bytes += size;
    for (const oldest of this.#known.keys()) {
      if (this.#bytes <= MOST_BYTES) break;
      this.#forget(oldest);
    }
    return result;
  }

  #forget(key: string): void {
    this.#bytes -= this.#known.get(key)?.size ?? 0;
    this.#known.delete(key);
  }
}
