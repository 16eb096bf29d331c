import { type ConfigurableFileCollection, DefaultTask, Destroys, type FileSource, TaskAction } from '@treadle/core';
import { refuseToDeleteProject } from './deletion-guard.ts';

/** Deletes files and folders. A link is deleted itself, never what it points to. */
export class Delete extends DefaultTask {
  @Destroys readonly targets!: ConfigurableFileCollection;

  /** Adds to the targets. */
  delete(...targets: FileSource[]): this {
    this.targets.from(targets);
    return this;
  }

  @TaskAction
  protected async deleteTargets(): Promise<void> {
    const paths = (await this.targets.files({ followLinks: false })).map(({ path }) => path);
    for (const path of paths) refuseToDeleteProject(this.project, path);
    for (const path of paths) await this.project.context.fileSystem.remove(path);
  }
}
