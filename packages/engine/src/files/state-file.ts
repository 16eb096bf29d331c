import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import type { FileSystem } from '@treadle/core';
import { STATE_FOLDER } from '@treadle/core/host';
import { errorCode } from '../system/errors.ts';
import { hashText } from '../system/hash.ts';
import { selfAndAncestors } from '../system/paths.ts';

/** A kind of record in `.treadle`: one line with its name, version and checksum, then JSON. */
export class StateFormat<T> {
  constructor(
    private readonly name: string,
    private readonly version: number,
  ) {}

  /** A record that is missing, damaged or of another version is `undefined`, and so gets rebuilt. */
  async read(fileSystem: FileSystem, path: string): Promise<T | undefined> {
    const bytes = await fileSystem.read(path).catch(() => undefined);
    const cut = bytes?.indexOf(10) ?? -1;
    if (!bytes || cut < 0) return undefined;
    const body = bytes.subarray(cut + 1);
    return bytes.toString('utf8', 0, cut) === this.#header(body) ? JSON.parse(body.toString()) : undefined;
  }

  /** Replaces the record in one step, so that a crash leaves the old one or the new one. */
  async write(fileSystem: FileSystem, path: string, value: T): Promise<void> {
    const temporary = `${path}.${randomUUID()}.tmp`;
    try {
      await this.#create(fileSystem, temporary, value);
      if ((await fileSystem.lstat(path))?.kind === 'directory') await fileSystem.remove(path);
      await fileSystem.rename(temporary, path);
    } catch (error) {
      await fileSystem.remove(temporary);
      throw error;
    }
  }

  /** Much cheaper than `write`, for a record that may be lost: a crash leaves one that fails its checksum, or none. */
  async overwrite(fileSystem: FileSystem, path: string, value: T): Promise<void> {
    await fileSystem.remove(path);
    await this.#create(fileSystem, path, value);
  }

  async #create(fileSystem: FileSystem, path: string, value: T): Promise<void> {
    const body = JSON.stringify(value);
    const text = `${this.#header(body)}\n${body}`;
    if ((await fileSystem.stat(dirname(path)))?.kind !== 'directory')
      await makeStateDirectory(fileSystem, dirname(path));
    await fileSystem.write(path, text);
  }

  #header(body: string | Uint8Array): string {
    return `treadle ${this.name} ${this.version} ${hashText(body)}`;
  }
}

/** Creates a folder in `.treadle`, clearing away any file of Treadle's own that is in its way. */
export async function makeStateDirectory(fileSystem: FileSystem, directory: string): Promise<void> {
  try {
    await fileSystem.makeDirectory(directory);
  } catch (error) {
    if (!['EEXIST', 'ENOTDIR'].includes(errorCode(error) ?? '')) throw error;
    for (const path of selfAndAncestors(directory)) {
      if ((await fileSystem.stat(path))?.kind !== 'directory') await fileSystem.remove(path);
      if (path.endsWith(STATE_FOLDER)) break;
    }
    await fileSystem.makeDirectory(directory);
  }
}

/** A file name for a task that is readable, and distinct also where letter case is not. */
export function fileNameOf(taskPath: string): string {
  return `${taskPath.slice(1, 61).replace(/[^\w-]/g, '_')}-${hashText(taskPath).slice(0, 12)}`;
}
