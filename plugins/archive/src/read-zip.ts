import type { Readable } from 'node:stream';
import { BuildError } from '@treadle/core';

export interface ZipEntry {
  /** Without a final `/`. It is never absolute and never holds `..`: yauzl refuses such an archive. */
  readonly path: string;
  readonly isFolder: boolean;
  readonly isExecutable: boolean;
  /** Works only until the next entry is asked for. */
  open(): Promise<Readable>;
}

export async function* readZip(file: string): AsyncGenerator<ZipEntry> {
  const { openPromise } = await import('yauzl');
  try {
    const zip = await openPromise(file);
    for await (const entry of zip.eachEntry()) {
      yield {
        path: entry.fileName.replace(/\/$/, ''),
        isFolder: entry.fileName.endsWith('/'),
        isExecutable: ((entry.externalFileAttributes >>> 16) & 0o100) !== 0,
        open: () => zip.openReadStreamPromise(entry),
      };
    }
  } catch (cause) {
    throw new BuildError(
      { code: 'bad-archive', message: `Cannot unpack '${file}': ${(cause as Error).message}` },
      { cause },
    );
  }
}
