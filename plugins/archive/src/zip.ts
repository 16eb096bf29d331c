import { TaskAction } from '@treadle/core';
import { AbstractArchiveTask } from './abstract-archive-task.ts';
import { writeArchive } from './write-archive.ts';

/** Packs files into a zip. */
export class Zip extends AbstractArchiveTask {
  constructor() {
    super();
    this.archiveExtension.convention('zip');
  }

  @TaskAction
  protected async pack(): Promise<void> {
    await writeArchive(this.project, 'zip', await this.plan(), this.archiveFile.get().path);
  }
}
