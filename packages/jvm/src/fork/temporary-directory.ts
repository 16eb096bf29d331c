import { randomBytes } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Directory, Project } from '@treadle/core';

/** Gives `work` a folder that only the user can read, for a tool's side files. It is gone afterwards. */
export async function withTemporaryDirectory<T>(
  { context, layout }: Project,
  work: (folder: Directory) => Promise<T>,
): Promise<T> {
  // The name is short, since the path of a socket in it has a limit.
  const folder = layout.projectDirectory.dir(join(tmpdir(), `treadle-${randomBytes(9).toString('base64url')}`));
  await context.fileSystem.makeDirectory(folder.path);
  try {
    await context.fileSystem.setMode(folder.path, 0o700);
    return await work(folder);
  } finally {
    await context.fileSystem.remove(folder.path);
  }
}
