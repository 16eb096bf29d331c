import type { FileStatus } from '@treadle/core';
import { stampCoversEntries } from '@treadle/core/host';
import { errorCode } from '../../system/errors.ts';
import type { EngineFileSystem } from '../../system/file-system.ts';
import { selfAndAncestors } from '../../system/paths.ts';
import type { FileAccess, ReadRecord } from './read-record.ts';

/** The port, with each use noted in the record of the moment, if there is one. */
export function tracedFileSystem(port: EngineFileSystem, current: () => ReadRecord | undefined): EngineFileSystem {
  function statusNow(
    path: string,
    followsLink: boolean,
    earlier?: FileStatus,
    access: FileAccess = 'look',
  ): FileStatus | undefined {
    const record = current();
    record?.noteUse(path, access);
    try {
      const status = port.statusNow(path, followsLink, earlier);
      record?.noteStatus(path, followsLink, status);
      return status;
    } catch (error) {
      return failed(error);
    }
  }

  function failed(error: unknown): never {
    // A missing file is an answer. Any other failure may pass without the file changing.
    if (errorCode(error) !== 'ENOENT') current()?.markUnverifiable('a file could not be read');
    throw error;
  }

  function note(path: string, access: FileAccess, followsLink = true): FileStatus | undefined {
    const status = current() && statusNow(path, followsLink, undefined, access);
    if (status?.kind === 'other') current()?.markUnverifiable(`'${path}' is not a regular file`);
    return status;
  }

  /** For an operation whose effect no status can vouch for. `accesses` are what it does to each of its arguments. */
  const unverifiable =
    <Arguments extends unknown[], Result>(operation: (...args: Arguments) => Result, ...accesses: FileAccess[]) =>
    (...args: Arguments): Result => {
      const record = current();
      for (const [index, access] of record ? accesses.entries() : []) record?.noteUse(args[index] as string, access);
      record?.markUnverifiable(accesses.at(-1) === 'read' ? `'${args[0]}' was read as a stream` : 'a file was written');
      return operation(...args);
    };

  return {
    statusNow,
    writeCount: port.writeCount,
    stat: async (path) => statusNow(path, true),
    lstat: async (path) => statusNow(path, false),
    list: async (path) => {
      const status = note(path, 'list');
      const names = await port.list(path).catch(failed);
      if (status && !stampCoversEntries(status)) current()?.noteObservation(`'${path}'`, () => port.list(path), names);
      return names;
    },
    read: async (path) => {
      note(path, 'read');
      return port.read(path).catch(failed);
    },
    readNow: (path) => {
      note(path, 'read');
      return port.readNow(path);
    },
    readLink: async (path) => {
      note(path, 'look', false);
      return port.readLink(path).catch(failed);
    },
    realPath: async (path) => {
      const record = current();
      const real = await port.realPath(path).catch((error) => {
        record?.markUnverifiable('a link could not be followed');
        throw error;
      });
      // Paths without links share most of their folders, and each of those needs only one look.
      if (path !== real) record?.noteObservation(`where '${path}' leads`, () => port.realPath(path), real, path);
      else if (record) for (const step of selfAndAncestors(path)) record.notePresent(step, false);
      return real;
    },
    remove: async (path) => {
      if (note(path, 'write', false)) current()?.markUnverifiable('a file was removed');
      return port.remove(path);
    },
    openRead: unverifiable(port.openRead, 'read'),
    write: unverifiable(port.write, 'write'),
    openWrite: unverifiable(port.openWrite, 'write'),
    copy: unverifiable(port.copy, 'read', 'write'),
    rename: unverifiable(port.rename, 'write', 'write'),
    makeDirectory: unverifiable(port.makeDirectory, 'make-folder'),
    setMode: unverifiable(port.setMode, 'write'),
    makeLink: unverifiable(port.makeLink, 'write'),
    touch: unverifiable(port.touch, 'write'),
  };
}
