import type { FileStatus } from '@treadle/core';
import { stampCoversEntries } from '@treadle/core/host';
import type { EngineFileSystem } from '../host/file-system.ts';
import { errorCode } from '../system/errors.ts';
import type { Footprint } from './footprint.ts';

/** The port, with each read noted in the footprint of the moment. A write spoils that. */
export function tracedFileSystem(port: EngineFileSystem, current: () => Footprint | undefined): EngineFileSystem {
  function statusNow(path: string, followsLink: boolean, earlier?: FileStatus): FileStatus | undefined {
    try {
      const status = port.statusNow(path, followsLink, earlier);
      current()?.noteStatus(path, followsLink, status);
      return status;
    } catch (error) {
      return failed(error);
    }
  }

  function failed(error: unknown): never {
    // A missing file is an answer. Any other failure may pass without the file changing.
    if (errorCode(error) !== 'ENOENT') current()?.spoil('a file could not be read');
    throw error;
  }

  /** The status comes first, so that a write during the read shows as a change. */
  function note(path: string, followsLink = true): FileStatus | undefined {
    const status = current() && statusNow(path, followsLink);
    if (status?.kind === 'other') current()?.spoil(`'${path}' is not a regular file`);
    return status;
  }

  const writing =
    <Arguments extends unknown[], Result>(write: (...args: Arguments) => Result) =>
    (...args: Arguments): Result => {
      current()?.spoil('a file was written');
      return write(...args);
    };

  return {
    statusNow,
    writeCount: port.writeCount,
    stat: async (path) => statusNow(path, true),
    lstat: async (path) => statusNow(path, false),
    list: async (path) => {
      const status = note(path);
      const names = await port.list(path).catch(failed);
      if (status && !stampCoversEntries(status)) current()?.noteObservation(`'${path}'`, () => port.list(path), names);
      return names;
    },
    read: async (path) => {
      note(path);
      return port.read(path).catch(failed);
    },
    readNow: (path) => {
      note(path);
      return port.readNow(path);
    },
    openRead: (path) => {
      current()?.spoil(`'${path}' was read as a stream`);
      return port.openRead(path);
    },
    readLink: async (path) => {
      note(path, false);
      return port.readLink(path).catch(failed);
    },
    realPath: async (path) => {
      const real = await port.realPath(path).catch((error) => {
        current()?.spoil('a link could not be followed');
        throw error;
      });
      current()?.noteRealPath(path, real, () => port.realPath(path));
      return real;
    },
    remove: async (path) => {
      if (note(path, false)) current()?.spoil('a file was removed');
      return port.remove(path);
    },
    write: writing(port.write),
    openWrite: writing(port.openWrite),
    copy: writing(port.copy),
    rename: writing(port.rename),
    makeDirectory: writing(port.makeDirectory),
    setMode: writing(port.setMode),
    makeLink: writing(port.makeLink),
    touch: writing(port.touch),
  };
}
