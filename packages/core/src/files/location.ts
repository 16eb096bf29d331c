import { basename, dirname, join, resolve } from 'node:path';
import type { FileSystem } from './file-system.ts';
import { decodeText } from './text.ts';

/** A place in the file system, which need not exist. In a string it stands for its path. */
export interface FileSystemLocation {
  /** The absolute path. */
  readonly path: string;
  /** The last part of the path. */
  readonly name: string;
  exists(): Promise<boolean>;
}

/** The place of a file. */
export interface RegularFile extends FileSystemLocation {
  /** Reads UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. */
  readText(): Promise<string>;
  /** Writes UTF-8, creating the parent folders. */
  writeText(text: string): Promise<void>;
}

/** The place of a folder. */
export interface Directory extends FileSystemLocation {
  file(name: string): RegularFile;
  dir(name: string): Directory;
  /** The folder's direct entries, sorted by name. A link counts as what it points to. */
  list(): Promise<DirectoryEntry[]>;
}

/** One entry of a folder. */
export interface DirectoryEntry {
  readonly name: string;
  readonly path: string;
  readonly isFile: boolean;
  readonly isDirectory: boolean;
}

/** A member of a file collection, which may be either: a class path holds both jars and folders. */
export type FileOrDirectory = RegularFile & Directory;

export class Location implements RegularFile, Directory {
  readonly path: string;
  readonly #fileSystem: FileSystem;

  constructor(fileSystem: FileSystem, path: string) {
    this.#fileSystem = fileSystem;
    this.path = path;
  }

  get name(): string {
    return basename(this.path);
  }

  async exists(): Promise<boolean> {
    return (await this.#fileSystem.stat(this.path)) !== undefined;
  }

  async readText(): Promise<string> {
    return decodeText(await this.#fileSystem.read(this.path), this.path);
  }

  async writeText(text: string): Promise<void> {
    await this.#fileSystem.makeDirectory(dirname(this.path));
    await this.#fileSystem.write(this.path, text);
  }

  file(name: string): Location {
    return new Location(this.#fileSystem, resolve(this.path, name));
  }

  dir(name: string): Location {
    return this.file(name);
  }

  async list(): Promise<DirectoryEntry[]> {
    const entries: DirectoryEntry[] = [];
    for (const name of await this.#fileSystem.list(this.path)) {
      const path = join(this.path, name);
      const kind = (await this.#fileSystem.stat(path))?.kind;
      entries.push({ name, path, isFile: kind === 'file', isDirectory: kind === 'directory' });
    }
    return entries;
  }

  toString(): string {
    return this.path;
  }
}
