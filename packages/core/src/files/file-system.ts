import type { Readable, Writable } from 'node:stream';

/** What the file system says about one path. */
export interface FileStatus {
  /** `other` is a socket, a pipe or a device. */
  readonly kind: 'file' | 'directory' | 'link' | 'other';
  readonly size: number;
  /** The permission bits. */
  readonly mode: number;
  /** Text that differs whenever the file has been written or replaced since: size, times and inode. */
  readonly stamp: string;
  /** When the content or the metadata last changed, in milliseconds since 1970, with their fractions. */
  readonly changedAt: number;
}

/** The port through which a build reaches files, so that tests can run it in memory. All paths are absolute. */
export interface FileSystem {
  /** Follows links. Returns `undefined` if nothing is there. */
  stat(path: string): Promise<FileStatus | undefined>;
  /** Describes a link itself. Returns `undefined` if nothing is there. */
  lstat(path: string): Promise<FileStatus | undefined>;
  /** The names in a folder, in the same order on every machine. */
  list(path: string): Promise<string[]>;
  read(path: string): Promise<Buffer>;
  write(path: string, content: string | Uint8Array): Promise<void>;
  openRead(path: string): Readable;
  openWrite(path: string): Writable;
  copy(from: string, to: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** Creates a folder and its parents, if they are missing. */
  makeDirectory(path: string): Promise<void>;
  /** Removes a file, a link or a whole folder, if it is there. It never follows links. */
  remove(path: string): Promise<void>;
  setMode(path: string, mode: number): Promise<void>;
  readLink(path: string): Promise<string>;
  makeLink(path: string, target: string): Promise<void>;
  realPath(path: string): Promise<string>;
}
