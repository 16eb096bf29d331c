import { posix, sep } from 'node:path';
import { Readable } from 'node:stream';
import { BuildError, type FileCollection, type FileEntry, type Project } from '@treadle/core';
import type { CopyOptions, CopySource } from './copy-spec.ts';
import { type ContentFilter, tokenReplacer } from './replace-tokens.ts';
import { filterText, readLazy, textFiltersOf } from './text-filters.ts';

/** What to do when two files would get the same path. */
export type DuplicatesStrategy = 'fail' | 'keep-first' | 'keep-last';

/** One thing to create. `path` is relative to the destination, with `/` as its separator. */
export type CopyItem =
  | { readonly kind: 'directory'; readonly path: string }
  | { readonly kind: 'link'; readonly path: string; readonly origin: string; readonly target: string }
  | {
      readonly kind: 'file';
      readonly path: string;
      /** The file that it is copied from. */
      readonly origin: string;
      /** The permission bits that were asked for, if any were. */
      readonly mode: number | undefined;
      readonly originMode: number;
      /** `undefined` if the content is filtered. */
      readonly size: number | undefined;
      open(): Readable;
    };

export interface PlanSettings {
  readonly duplicates: DuplicatesStrategy;
  readonly keepLinks: boolean;
  readonly includeEmptyDirs: boolean;
}

export function filesOf(project: Project, { source, options }: CopySource): FileCollection {
  return options().reduce<FileCollection>((files, patterns) => files.matching(patterns), project.files(source));
}

/** Works out all that a copy creates, each folder before its content, without writing anything. */
export async function planCopy(
  project: Project,
  sources: readonly CopySource[],
  settings: PlanSettings,
): Promise<CopyItem[]> {
  const items = new Map<string, CopyItem>();

  function add(item: CopyItem): void {
    const earlier = items.get(item.path);
    if (earlier?.kind === 'directory' && item.kind === 'directory') return;
    const parent = posix.dirname(item.path);
    if (parent !== '.') add({ kind: 'directory', path: parent });
    if (!earlier) items.set(item.path, item);
    else if (earlier.kind === 'directory' || item.kind === 'directory') throw collision(earlier, item);
    else if (settings.duplicates === 'keep-last') items.set(item.path, item);
    else if (settings.duplicates !== 'keep-first') throw collision(earlier, item);
  }

  for (const source of sources) {
    const options = source.options();
    for (const entry of await filesOf(project, source).entries({ followLinks: !settings.keepLinks })) {
      if (entry.status.kind !== 'directory') add(itemOf(project, entry, options));
      else if (settings.includeEmptyDirs) add({ kind: 'directory', path: targetOf(entry, options) });
    }
  }
  return [...items.values()];
}

function itemOf({ context }: Project, entry: FileEntry, options: readonly CopyOptions[]): CopyItem {
  const { path: origin, status, link } = entry;
  if (link?.broken) {
    const why = link.broken === 'loop' ? 'a folder that contains it' : 'which does not exist';
    throw new BuildError({
      code: 'broken-link',
      message: `Cannot copy the link '${origin}': it points to '${link.target}', ${why}.`,
      hint: 'Remove or exclude it, or copy links as links with keepLinks.set(true).',
    });
  }
  const path = targetOf(entry, options);
  if (status.kind === 'link' && link) return { kind: 'link', path, origin, target: link.target };
  if (status.kind !== 'file') {
    throw new BuildError({
      code: 'special-file',
      message: `Cannot copy '${origin}': it is a socket, a pipe or a device.`,
      hint: 'Exclude it.',
    });
  }
  const filters = options.flatMap((level) => contentFiltersOf(level, origin));
  const read = (): Readable => context.fileSystem.openRead(origin);
  const filtered = (): AsyncIterable<Buffer> =>
    filters.reduce<AsyncIterable<Buffer>>((content, filter) => filter(content), read());
  return {
    kind: 'file',
    path,
    origin,
    mode: options.find((level) => level.mode !== undefined)?.mode,
    originMode: status.mode,
    size: filters.length === 0 ? status.size : undefined,
    open: filters.length === 0 ? read : () => Readable.from(filtered(), { objectMode: false }),
  };
}

function contentFiltersOf(options: CopyOptions, origin: string): ContentFilter[] {
  const ofLines = textFiltersOf(options);
  const filters: ContentFilter[] = ofLines.length > 0 ? [(content) => filterText(content, ofLines, origin)] : [];
  return options.replace ? [...filters, tokenReplacer(options.replace)] : filters;
}

function targetOf(entry: FileEntry, options: readonly CopyOptions[]): string {
  let path = entry.relativePath;
  for (const { into, rename } of options) {
    if (rename && entry.status.kind !== 'directory') {
      const name = posix.basename(path);
      const renamed = typeof rename === 'function' ? rename(name) : name.replace(new RegExp(rename[0]), rename[1]);
      path = `${posix.dirname(path)}/${renamed ?? name}`;
    }
    if (into !== undefined) path = `${folderName(readLazy(into))}/${path}`;
  }
  const normal = posix.normalize(`./${sep === '/' ? path : path.replaceAll(sep, '/')}`);
  if (normal === '.' || normal === '..' || normal.startsWith('../') || normal.endsWith('/')) {
    throw new BuildError({
      code: 'bad-copy-target',
      message: `'${entry.path}' would be copied to '${normal}', which is not a place inside the destination.`,
      hint: "Check 'into' and 'rename'.",
    });
  }
  return normal;
}

function folderName(into: unknown): string {
  if (typeof into === 'string') return into;
  throw new BuildError({
    code: 'bad-copy-target',
    message: "The 'into' of a source must be text: a folder inside the destination.",
    hint: 'Set the destination itself on the task, with into(…) or destinationDirectory.',
  });
}

function collision(first: CopyItem, second: CopyItem): BuildError {
  const describe = (item: CopyItem): string => (item.kind === 'directory' ? 'a folder' : `'${item.origin}'`);
  const bothAreFiles = first.kind !== 'directory' && second.kind !== 'directory';
  return new BuildError({
    code: 'duplicate-entry',
    message: `'${first.path}' would be written twice.`,
    detail: `First from ${describe(first)},\nthen from ${describe(second)}.`,
    hint: `Exclude or rename one${bothAreFiles ? ", or set duplicatesStrategy to 'keep-first' or 'keep-last'" : ''}.`,
  });
}
