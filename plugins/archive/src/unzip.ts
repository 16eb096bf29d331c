import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  BuildError,
  type ConfigurableFileCollection,
  DefaultTask,
  type DirectoryProperty,
  InputFiles,
  OutputDirectory,
  PathSensitive,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';

/** Unpacks zips and jars into a folder. A link in an archive becomes a file that holds its target. */
export class Unzip extends DefaultTask {
  /** Where two have an entry of the same name, the later wins. */
  @SkipWhenEmpty @PathSensitive('none') @InputFiles readonly archives!: ConfigurableFileCollection;
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  @TaskAction
  protected async unpack(): Promise<void> {
    for (const { path } of await this.archives.files()) {
      try {
        await this.#unpack(path, this.destinationDirectory.get().path);
      } catch (cause) {
        if (!(cause instanceof Error) || 'syscall' in cause) throw cause;
        throw new BuildError({ code: 'bad-archive', message: `Cannot unpack '${path}': ${cause.message}` }, { cause });
      }
    }
  }

  async #unpack(archive: string, destination: string): Promise<void> {
    const { fileSystem, signal } = this.project.context;
    const { openPromise } = await import('yauzl');
    // yauzl refuses names that are absolute or hold '..', so nothing lands outside the destination.
    const zip = await openPromise(archive);
    for await (const entry of zip.eachEntry()) {
      const target = join(destination, entry.fileName);
      const isFolder = entry.fileName.endsWith('/');
      await fileSystem.makeDirectory(isFolder ? target : dirname(target));
      if (isFolder) continue;
      await pipeline(await zip.openReadStreamPromise(entry), fileSystem.openWrite(target), { signal });
      await fileSystem.setMode(target, (entry.externalFileAttributes >>> 16) & 0o100 ? 0o755 : 0o644);
    }
  }
}
