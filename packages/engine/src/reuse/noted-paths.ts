import { dirname } from 'node:path';
import type { FileStatus } from '@treadle/core';
import { stampCoversEntries } from '@treadle/core/host';
import type { EngineFileSystem } from '../host/file-system.ts';
import { selfAndAncestors } from '../host/paths.ts';
import type { Seen } from './status-sweep.ts';

/** What the file system has said of some paths, and the fewest looks that prove that it still would. */
export class NotedPaths {
  readonly own = new Map<string, FileStatus | undefined>();
  readonly targets = new Map<string, FileStatus | undefined>();

  /** Call it before the first of those looks. */
  essentials(fileSystem: EngineFileSystem): Seen[] {
    return [
      ...Array.from(this.own, ([path, status]): Seen => [path, false, status]),
      ...Array.from(this.targets, ([path, status]): Seen => [path, true, status]),
    ].filter((seen) => !this.#isOwnTarget(seen) && (seen[2] || !this.#staysMissing(seen[0], fileSystem)));
  }

  #isOwnTarget([path, followsLink, target]: Seen): boolean {
    const own = this.own.get(path);
    return followsLink && this.own.has(path) && own?.kind !== 'link' && own?.stamp === target?.stamp;
  }

  /** A folder whose status is unchanged has no new entry. */
  #staysMissing(path: string, fileSystem: EngineFileSystem): boolean {
    for (const entry of selfAndAncestors(path)) {
      const folder = this.targets.get(dirname(entry)) ?? this.own.get(dirname(entry));
      if (folder?.kind !== 'directory') continue;
      try {
        return stampCoversEntries(folder) && !fileSystem.statusNow(entry, false);
      } catch {
        return false;
      }
    }
    return false;
  }
}
