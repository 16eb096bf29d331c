import { type Directory, type DirectoryProperty, type Lazy, OutputDirectory, TaskAction } from '@treadle/core';
import { writeItems } from '../copying/write-items.ts';
import { AbstractCopyTask } from './abstract-copy-task.ts';

/** Copies files into a folder. What it copied earlier and no longer does is removed; other files there stay. */
export class Copy extends AbstractCopyTask {
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  /** Sets the destination. */
  into(directory: Lazy<Directory | string>): this {
    this.destinationDirectory.set(directory);
    return this;
  }

  @TaskAction
  protected async copy(): Promise<void> {
    await writeItems(this.project.context, await this.plan(), this.destinationDirectory.get().path);
  }
}
