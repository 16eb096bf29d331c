import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  type ConfigurableFileCollection,
  DefaultTask,
  type DirectoryProperty,
  InputFiles,
  OutputDirectory,
  PathSensitive,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { readZip } from './read-zip.ts';

/** Unpacks zips and jars into a folder. A link in an archive becomes a file that holds its target. */
export class Unzip extends DefaultTask {
  /** Where two have an entry of the same name, the later wins. */
  @SkipWhenEmpty @PathSensitive('none') @InputFiles readonly archives!: ConfigurableFileCollection;
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  @TaskAction
  protected async unpack(): Promise<void> {
    const { fileSystem, signal } = this.project.context;
    for (const archive of await this.archives.files()) {
      for await (const { path, isFolder, isExecutable, open } of readZip(archive.path)) {
        const target = join(this.destinationDirectory.get().path, path);
        await fileSystem.makeDirectory(isFolder ? target : dirname(target));
        if (isFolder) continue;
        await pipeline(await open(), fileSystem.openWrite(target), { signal });
        await fileSystem.setMode(target, isExecutable ? 0o755 : 0o644);
      }
    }
  }
}
