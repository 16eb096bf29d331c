import type * as NodeFs from 'node:fs';
import type { FileStatus, FileSystem } from '@treadle/core';

export interface EngineFileSystem extends FileSystem {
  /** Sets a file's times to now. */
  touch(path: string): Promise<void>;
  /** Returns `undefined` if there is no such file. */
  readNow(path: string): Buffer | undefined;
}

const NOTHING_THERE = new Set(['ENOENT', 'ENOTDIR', 'ELOOP']);
const LARGE_FILE = 1024 * 1024;

/**
 * The port over `node:fs` or anything like it, such as memfs. Small operations are synchronous inside: that is
 * several times faster than the thread pool, and cannot run out of file handles.
 */
export function createFileSystem(fs: typeof NodeFs): EngineFileSystem {
  function status(call: 'statSync' | 'lstatSync', path: string): FileStatus | undefined {
    try {
      const stats = fs[call](path, { bigint: true, throwIfNoEntry: false });
      return stats && toStatus(stats);
    } catch (error) {
      if (NOTHING_THERE.has(errorCode(error) ?? '')) return undefined;
      throw error;
    }
  }

  return {
    stat: async (path) => status('statSync', path),
    lstat: async (path) => status('lstatSync', path),
    list: async (path) => fs.readdirSync(path).sort(),
    read: async (path) => fs.readFileSync(path),
    write: async (path, content) => fs.writeFileSync(path, content),
    openRead: (path) => fs.createReadStream(path),
    openWrite: (path) => fs.createWriteStream(path),
    copy: async (from, to) =>
      fs.statSync(from).size > LARGE_FILE ? fs.promises.copyFile(from, to) : fs.copyFileSync(from, to),
    rename: async (from, to) => fs.renameSync(from, to),
    makeDirectory: async (path) => void fs.mkdirSync(path, { recursive: true }),
    remove: async (path) => {
      const kind = status('lstatSync', path)?.kind;
      if (kind === 'directory') fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
      else if (kind) ignoreMissing(() => fs.unlinkSync(path));
    },
    setMode: async (path, mode) => fs.chmodSync(path, mode),
    readLink: async (path) => fs.readlinkSync(path),
    makeLink: async (path, target) => fs.symlinkSync(target, path),
    realPath: async (path) => fs.realpathSync(path),
    readNow: (path) => (status('statSync', path)?.kind === 'file' ? fs.readFileSync(path) : undefined),
    touch: async (path) => fs.utimesSync(path, new Date(), new Date()),
  };
}

function toStatus(stats: NodeFs.BigIntStats): FileStatus {
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : stats.isSymbolicLink() ? 'link' : 'other';
  return {
    kind,
    size: Number(stats.size),
    mode: Number(stats.mode) & 0o777,
    stamp: `${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}:${stats.ino}`,
    changedAt: Math.max(Number(stats.mtimeMs), Number(stats.ctimeMs)),
  };
}

function ignoreMissing(operation: () => void): void {
  try {
    operation();
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
