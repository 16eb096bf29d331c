import { BuildError, isWithin, TaskAction } from '@treadle/core';
import type { CopyItem } from '../copying/copy-plan.ts';
import { writeItems } from '../copying/write-items.ts';
import { Copy } from './copy.ts';
import { refuseToDeleteProject } from './deletion-guard.ts';

/** Makes a folder hold exactly the given files: it copies them, and deletes everything else in it. */
export class Sync extends Copy {
  constructor() {
    super();
    this.outputs.upToDateWhen(async () => (await this.#extraPaths(await this.plan())).length === 0);
  }

  @TaskAction
  protected override async copy(): Promise<void> {
    const { context } = this.project;
    const destination = this.destinationDirectory.get().path;
    refuseToDeleteProject(this.project, await context.fileSystem.realPath(destination));
    const items = await this.plan();
    const inside = items.find((item) => item.kind !== 'directory' && isWithin(destination, item.origin));
    if (inside && inside.kind !== 'directory') {
      throw new BuildError({
        code: 'bad-copy-target',
        message: `Syncing into '${destination}' would delete its own source '${inside.origin}'.`,
        hint: 'Choose a destination that holds none of the sources.',
      });
    }
    for (const path of await this.#extraPaths(items)) await context.fileSystem.remove(path);
    await writeItems(context, items, destination);
  }

  async #extraPaths(items: readonly CopyItem[]): Promise<string[]> {
    const kinds = new Map(items.map(({ path, kind }) => [path, kind]));
    const entries = await this.project.files(this.destinationDirectory).entries({ followLinks: false });
    return entries
      .filter(({ relativePath, status }) => kinds.get(relativePath) !== status.kind)
      .map(({ path }) => path);
  }
}
