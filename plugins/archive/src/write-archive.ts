import { once } from 'node:events';
import type { Stats } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type BuildContext, BuildError, type Project } from '@treadle/core';
import type { CopyItem } from '@treadle/plugin-base';
import type { Archiver, EntryData } from 'archiver';
import { rememberingDeflate } from './recent-deflations.ts';
import { type SmallEntry, smallZip } from './small-zip.ts';

export type ArchiveFormat = 'zip' | 'tar' | 'tar.gz';

/** An item of a copy plan, or a file that the task makes up itself. */
export type ArchiveItem = CopyItem | { readonly kind: 'generated'; readonly path: string; readonly content: Buffer };

// The times that Gradle uses. Both are written the same in every time zone.
const ZIP_TIME = new Date(Date.UTC(1980, 1, 1));
const TAR_TIME = new Date(Date.UTC(1970, 0, 2));
const STREAM_FROM = 256 * 1024;
const SMALL_ZIP = { entries: 20_000, bytes: 32 * 1024 * 1024 };
const LONGEST_ZIP_NAME = 65_535;

/** Writes the items with fixed times and modes, so that the same items give the same bytes. */
export async function writeArchive(
  project: Project,
  format: ArchiveFormat,
  items: readonly ArchiveItem[] | AsyncIterable<ArchiveItem>,
  file: string,
): Promise<void> {
  try {
    if (format === 'zip' && Array.isArray(items) && isSmall(items)) await writeAtOnce(project, items, file);
    else await writeAsStream(project.context, format, items, file);
  } catch (error) {
    // Half an archive must not be mistaken for a whole one.
    await project.context.fileSystem.remove(file);
    throw error;
  }
}

function isSmall(items: readonly ArchiveItem[]): boolean {
  const sizes = items.map((item) => (item.kind === 'file' ? (item.size ?? Infinity) : 0));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  return items.length <= SMALL_ZIP.entries && total <= SMALL_ZIP.bytes && sizes.every((size) => size < STREAM_FROM);
}

async function writeAtOnce(project: Project, items: readonly ArchiveItem[], file: string): Promise<void> {
  const entries: SmallEntry[] = [];
  for (const item of items) {
    checkName(item, 'zip');
    const { type = 'file', mode, linkname, content } = await entryOf(project.context, item, 'zip');
    entries.push({ path: item.path, type, mode, content: linkname ? Buffer.from(linkname) : (content as Buffer) });
  }
  await project.context.fileSystem.write(file, smallZip(entries, await rememberingDeflate(project)));
}

async function writeAsStream(
  context: BuildContext,
  format: ArchiveFormat,
  items: Iterable<ArchiveItem> | AsyncIterable<ArchiveItem>,
  file: string,
): Promise<void> {
  const { TarArchive, ZipArchive } = await import('archiver');
  const archive: Archiver = format === 'zip' ? new ZipArchive() : new TarArchive({ gzip: format === 'tar.gz' });
  const written = pipeline(archive, context.fileSystem.openWrite(file), { signal: context.signal });

  async function appendAll(): Promise<void> {
    for await (const item of items) {
      checkName(item, format);
      const { content, ...data } = await entryOf(context, item, format);
      const appended = once(archive, 'entry');
      if (!Buffer.isBuffer(content)) content.once('error', (error) => archive.destroy(error));
      archive.append(content, { ...data, name: item.path, date: format === 'zip' ? ZIP_TIME : TAR_TIME });
      await appended;
    }
    await archive.finalize();
  }

  try {
    await Promise.all([written, appendAll()]);
  } catch (error) {
    archive.destroy();
    await written.catch(() => {});
    throw error;
  }
}

type Entry = Omit<EntryData, 'name'> & {
  content: Buffer | Readable;
  mode: number;
  type?: SmallEntry['type'];
  linkname?: string;
};

async function entryOf({ fileSystem }: BuildContext, item: ArchiveItem, format: ArchiveFormat): Promise<Entry> {
  switch (item.kind) {
    case 'directory':
      return { type: 'directory', mode: 0o755, content: Buffer.alloc(0) };
    case 'link':
      return { type: 'symlink', mode: 0o777, linkname: item.target, content: Buffer.alloc(0) };
    case 'generated':
      return { mode: 0o644, content: item.content };
    case 'file': {
      const mode = item.mode ?? (item.originMode & 0o100 ? 0o755 : 0o644);
      if (item.size !== undefined && item.size < STREAM_FROM)
        return { mode, content: await fileSystem.read(item.origin) };
      // A tar header holds the size, so filtered content is measured first, rather than held in memory.
      const size = item.size ?? (format === 'zip' ? 0 : await measure(item.open()));
      return { mode, content: item.open(), stats: { size } as Stats };
    }
  }
}

async function measure(content: Readable): Promise<number> {
  let size = 0;
  for await (const chunk of content) size += chunk.length;
  return size;
}

/** The archiver would silently change such names, because Windows takes them for paths. */
function checkName({ path }: ArchiveItem, format: ArchiveFormat): void {
  const isTooLong = format === 'zip' && Buffer.byteLength(path) >= LONGEST_ZIP_NAME;
  if (!isTooLong && !/^\w+:|\\/.test(path)) return;
  throw new BuildError({
    code: 'bad-entry-name',
    message: isTooLong
      ? `The name '${path.slice(0, 80)}…' is longer than the ${LONGEST_ZIP_NAME} bytes that a zip allows.`
      : `'${path}' cannot be in an archive: a backslash, or a colon after its first word, would be read as part of a path.`,
    hint: 'Rename or exclude it.',
  });
}
