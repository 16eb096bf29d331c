import type * as NodeFs from 'node:fs';
import type { FileStatus, FileSystem } from '@treadle/core';
import { type BareStats, bareStatsOf } from './bare-stats.ts';
import { errorCode } from './errors.ts';

export interface StatusSource {
  /** `stat` or `lstat`. If nothing has changed since `earlier`, it may return that very object. */
  statusNow(path: string, followsLink: boolean, earlier?: FileStatus): FileStatus | undefined;
}

export interface EngineFileSystem extends FileSystem, StatusSource {
  /** Sets a file's times to now. */
  touch(path: string): Promise<void>;
  /** Returns `undefined` if there is no such file. */
  readNow(path: string): Buffer | undefined;
  /** Grows with each change that is made through this port. */
  writeCount(): number;
}

interface FullStatus extends FileStatus {
  readonly modifiedMs: number;
  readonly changedMs: number;
  readonly inode: number;
  readonly kindAndMode: number;
}

const NOTHING_THERE = new Set(['ENOENT', 'ENOTDIR', 'ELOOP']);
const QUIETLY = { throwIfNoEntry: false } as const;
const LARGEST_CLOCK_SKEW_MS = 60_000;
const LARGE_FILE = 1024 * 1024;

/**
 * The port over `node:fs` or anything like it, such as memfs. Small operations are synchronous inside: that is
 * several times faster than the thread pool, and cannot run out of file handles.
 */
export function createFileSystem(fs: typeof NodeFs): EngineFileSystem {
  let writes = 0;
  const bareStats = bareStatsOf(fs);
  function status(path: string, followsLink: boolean, earlier?: FileStatus): FileStatus | undefined {
    const bare = earlier && bareStats?.(path, followsLink);
    if (bare && isSame(earlier as FullStatus, bare)) return earlier;
    try {
      const stats = followsLink ? fs.statSync(path, QUIETLY) : fs.lstatSync(path, QUIETLY);
      return stats && (earlier && isSame(earlier as FullStatus, stats) ? earlier : toStatus(stats));
    } catch (error) {
      if (NOTHING_THERE.has(errorCode(error) ?? '')) return undefined;
      throw error;
    }
  }
  const writing =
    <Arguments extends unknown[]>(operation: (...args: Arguments) => unknown) =>
    async (...args: Arguments): Promise<void> => {
      writes++;
      const result = operation(...args);
      if (result instanceof Promise) await result.finally(() => writes++);
    };

  return {
    stat: async (path) => status(path, true),
    lstat: async (path) => status(path, false),
    list: async (path) => fs.readdirSync(path).sort(),
    read: async (path) => fs.readFileSync(path),
    write: writing((path, content) => fs.writeFileSync(path, content)),
    openRead: (path) => fs.createReadStream(path),
    openWrite: (path) => fs.createWriteStream(path).on('finish', () => writes++),
    copy: writing((from, to) =>
      fs.statSync(from).size > LARGE_FILE ? fs.promises.copyFile(from, to) : fs.copyFileSync(from, to),
    ),
    rename: writing((from, to) => fs.renameSync(from, to)),
    makeDirectory: writing((path) => fs.mkdirSync(path, { recursive: true })),
    remove: async (path) => {
      const kind = status(path, false)?.kind;
      if (kind) writes++;
      if (kind === 'directory') fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
      else if (kind) ignoreMissing(() => fs.unlinkSync(path));
    },
    setMode: writing((path, mode) => fs.chmodSync(path, mode)),
    readLink: async (path) => fs.readlinkSync(path),
    makeLink: writing((path, target) => fs.symlinkSync(target, path)),
    realPath: async (path) => fs.realpathSync(path),
    readNow: (path) => (status(path, true)?.kind === 'file' ? fs.readFileSync(path) : undefined),
    touch: async (path) => fs.utimesSync(path, new Date(), new Date()),
    statusNow: status,
    writeCount: () => writes,
  };
}

function toStatus(stats: NodeFs.Stats): FullStatus {
  const { size, mode, mtimeMs, ctimeMs, ino } = stats;
  return {
    kind: stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : stats.isSymbolicLink() ? 'link' : 'other',
    size,
    mode: mode & 0o777,
    stamp: [size, mtimeMs, ctimeMs, ino].join(':'),
    // Anyone can set the first of the two, and archives and builds do set it into the future.
    changedAt: mtimeMs > ctimeMs && mtimeMs < Date.now() + LARGEST_CLOCK_SKEW_MS ? mtimeMs : ctimeMs,
    modifiedMs: mtimeMs,
    changedMs: ctimeMs,
    inode: ino,
    kindAndMode: mode,
  };
}

function isSame(earlier: FullStatus, { size, mode, mtimeMs, ctimeMs, ino }: BareStats): boolean {
  const hasSameTimes = earlier.modifiedMs === mtimeMs && earlier.changedMs === ctimeMs;
  return hasSameTimes && earlier.size === size && earlier.inode === ino && earlier.kindAndMode === mode;
}

function ignoreMissing(operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}
