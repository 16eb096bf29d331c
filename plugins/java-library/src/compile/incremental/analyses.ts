import { type FileStatus, hasSettled, type Project } from '@treadle/core';
import type { LRUCache } from 'lru-cache';

const MOST_BYTES = 96 * 1024 * 1024;

/** What has been worked out from sources and class files. It lasts as long as the daemon, and as each file's stamp. */
export class Analyses {
  private constructor(private readonly known: LRUCache<string, { stamp: string; result: unknown }>) {}

  static of(project: Project): Promise<Analyses> {
    return project.service({
      id: `treadle.java-analyses ${import.meta.url}`,
      create: async () => new Analyses(new (await import('lru-cache')).LRUCache({ maxSize: MOST_BYTES })),
      isReusable: () => true,
    });
  }

  recall<T>(key: string, status: FileStatus): T | undefined {
    const known = this.known.get(key);
    return known?.stamp === status.stamp ? (known.result as T) : undefined;
  }

  async learn<T>(key: string, status: FileStatus, analyse: () => Promise<T>): Promise<T> {
    const mayKeep = hasSettled(status, Date.now());
    const result = await analyse();
    if (mayKeep) this.known.set(key, { stamp: status.stamp, result }, { size: Math.max(status.size, 1) });
    else this.known.delete(key);
    return result;
  }
}
