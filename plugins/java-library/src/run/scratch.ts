import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Directory, Project } from '@treadle/core';

/** Gives `work` a private folder that is gone afterwards. */
export async function withScratch<T>(
  { context, layout }: Project,
  work: (folder: Directory) => Promise<T>,
): Promise<T> {
  const folder = layout.projectDirectory.dir(join(tmpdir(), `treadle-${randomUUID()}`));
  await context.fileSystem.makeDirectory(folder.path);
  try {
    await context.fileSystem.setMode(folder.path, 0o700);
    return await work(folder);
  } finally {
    await context.fileSystem.remove(folder.path);
  }
}
