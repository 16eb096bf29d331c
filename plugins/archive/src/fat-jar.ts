import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { CacheableTask, Classpath, type ConfigurableFileCollection, TaskAction } from '@treadle/core';
import { Jar } from './jar.ts';
import { mergerFor } from './merged-entries.ts';
import { readZip } from './read-zip.ts';
import { type ArchiveItem, writeArchive } from './write-archive.ts';

/** What describes a library's own jar. A signature in particular would no longer match, and Java would refuse the jar. */
const DROPPED =
  /^(META-INF\/(MANIFEST\.MF|INDEX\.LIST|SIG-[^/]*|[^/]*\.(SF|DSA|RSA|EC))|(META-INF\/versions\/\d+\/)?module-info\.class)$/i;

/** A jar that also holds the content of its libraries, so that `java -jar` needs nothing else. */
@CacheableTask
export class FatJar extends Jar {
  /** Jars. Where two have an entry of the same name, the first wins, but service files and Spring's are merged. */
  @Classpath readonly libraries!: ConfigurableFileCollection;

  constructor() {
    super();
    this.archiveClassifier.convention('all');
  }

  @TaskAction
  protected override async pack(): Promise<void> {
    const libraries = (await this.libraries.files()).map(({ path }) => path);
    const own = await this.items((await anyIsMultiRelease(libraries)) ? { 'Multi-Release': true } : {});
    await writeArchive(this.project, 'zip', merge(own, libraries), this.archiveFile.get().path);
  }
}

async function anyIsMultiRelease(libraries: readonly string[]): Promise<boolean> {
  for (const library of libraries) {
    for await (const { path, isFolder } of readZip(library)) {
      if (path.startsWith('META-INF/versions/') && !isFolder && !DROPPED.test(path)) return true;
    }
  }
  return false;
}

async function* merge(own: readonly ArchiveItem[], libraries: readonly string[]): AsyncGenerator<ArchiveItem> {
  const written = new Set<string>();
  const toMerge = new Map<string, Buffer[]>();
  const keep = (path: string, content: Buffer): void => void toMerge.set(path, [...(toMerge.get(path) ?? []), content]);
  /** Frameworks that scan packages need an entry for each folder. */
  function* foldersTo(path: string): Generator<ArchiveItem> {
    if (path === '.' || written.has(path)) return;
    written.add(path);
    yield* foldersTo(posix.dirname(path));
    yield { kind: 'directory', path };
  }

  for (const item of own) {
    written.add(item.path);
    if (item.kind === 'file' && mergerFor(item.path)) keep(item.path, await buffer(item.open()));
    else yield item;
  }
  for (const library of libraries) {
    for await (const { path, isFolder, open } of readZip(library)) {
      if (DROPPED.test(path)) continue;
      yield* foldersTo(isFolder ? path : posix.dirname(path));
      if (isFolder) continue;
      if (mergerFor(path)) keep(path, await buffer(await open()));
      else if (!written.has(path)) yield { kind: 'generated', path, content: await buffer(await open()) };
      written.add(path);
    }
  }
  for (const [path, contents] of toMerge) {
    const content = mergerFor(path)?.(contents);
    if (content) yield { kind: 'generated', path, content };
  }
}
