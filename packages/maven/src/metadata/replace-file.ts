import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import type { BuildContext } from '@treadle/core';

/** Writes beside the file and then renames, so that a reader finds the old content or the new, and never a part. */
export async function replaceFile({ fileSystem }: BuildContext, path: string, content: string): Promise<void> {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    await fileSystem.makeDirectory(dirname(path));
    await fileSystem.write(temporary, content);
    await fileSystem.rename(temporary, path);
  } catch (failure) {
    await fileSystem.remove(temporary).catch(() => {});
    throw failure;
  }
}
