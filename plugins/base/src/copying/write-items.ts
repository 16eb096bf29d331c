import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type BuildContext, BuildError } from '@treadle/core';
import type { CopyItem } from './copy-plan.ts';

/** Carries out a copy plan in a folder. */
export async function writeItems(
  { fileSystem, signal }: BuildContext,
  items: readonly CopyItem[],
  destination: string,
): Promise<void> {
  await fileSystem.makeDirectory(destination);
  for (const item of items) {
    signal.throwIfAborted();
    const target = join(destination, item.path);
    if (item.kind === 'directory') {
      await fileSystem.makeDirectory(target);
      continue;
    }
    const existing = await fileSystem.lstat(target);
    // The same stamp means the same file, whatever links or letter case the two paths go through.
    const isItself = existing && existing.stamp === (await fileSystem.lstat(item.origin))?.stamp;
    if (existing?.kind === 'directory' || isItself) {
      throw new BuildError({
        code: 'bad-copy-target',
        message: `Cannot copy '${item.origin}' onto ${isItself ? 'itself' : `the folder '${target}'`}.`,
        hint: 'Choose another destination.',
      });
    }
    // The old file may be read-only, or a link that must not be written through.
    if (existing) await fileSystem.remove(target);
    if (item.kind === 'link') {
      await fileSystem.makeLink(target, item.target);
      continue;
    }
    if (item.size === undefined) await pipeline(item.open(), fileSystem.openWrite(target));
    else await fileSystem.copy(item.origin, target);
    await fileSystem.setMode(target, item.mode ?? item.originMode);
  }
}
