import { BuildError, Input, type Property, TaskAction } from '@treadle/core';
import { AbstractArchiveTask } from './abstract-archive-task.ts';
import { writeArchive } from './write-archive.ts';

/** Packs files into a tar. */
export class Tar extends AbstractArchiveTask {
  /** Default: `none`. With `gzip`, the default extension is `tgz`. */
  @Input readonly compression!: Property<'none' | 'gzip'>;

  constructor() {
    super();
    this.compression.convention('none');
    this.archiveExtension.convention(this.compression.map((compression) => (compression === 'gzip' ? 'tgz' : 'tar')));
  }

  @TaskAction
  protected async pack(): Promise<void> {
    const compression = this.compression.get();
    if (compression !== 'none' && compression !== 'gzip') {
      throw new BuildError({
        code: 'bad-compression',
        message: `'${compression}' is not a compression that Tar has.`,
        hint: "Use 'none' or 'gzip'.",
      });
    }
    const format = compression === 'gzip' ? 'tar.gz' : 'tar';
    await writeArchive(this.project, format, await this.plan(), this.archiveFile.get().path);
  }
}
