import { BuildError } from '../problems/problem.ts';
import { PRODUCERS, type Produced, type Producer, producersOf } from '../providers/producers.ts';
import { BaseProvider, capitalize, type Provider } from '../providers/provider.ts';
import type { FileResolver } from './file-resolver.ts';
import type { FileOrDirectory, FileSystemLocation } from './location.ts';
import { type Patterns, patternFilter } from './patterns.ts';
import { type FileEntry, type PathFilter, type WalkOptions, walk } from './walk.ts';

/**
 * Anything that stands for files. A string is relative to the project's folder, and a task stands for its outputs.
 * A function is called only when the files are read, so it may be async but carries no task dependency.
 */
export type FileSource =
  | string
  | FileSystemLocation
  | FileCollection
  | Producer
  | Provider<FileSource>
  | readonly FileSource[]
  | (() => FileSource | Promise<FileSource>);

/** An ordered set of files and folders, worked out when it is read. It carries the tasks that produce them. */
export interface FileCollection {
  /** The members, which need not exist. A folder is one member, while a file tree gives each of its files. */
  files(options?: WalkOptions): Promise<FileOrDirectory[]>;
  /** All that exists at and under the members, in a fixed order. */
  entries(options?: WalkOptions): Promise<FileEntry[]>;
  /** The tree of the files at and under the members that match. It leaves out version control folders. */
  matching(patterns: Patterns): FileCollection;
}

/** A file collection that can be added to. */
export interface ConfigurableFileCollection extends FileCollection {
  /** Adds members. */
  from(...sources: FileSource[]): this;
  /** Replaces the members. */
  setFrom(...sources: FileSource[]): this;
  /** Names tasks that must run before the files are there, beside those that the members carry. */
  builtBy(...producers: (Producer | Provider<unknown> | FileCollection)[]): this;
}

/** A member before it is walked. With filters it is a tree. */
export interface FileRoot {
  readonly path: string;
  readonly filters: readonly PathFilter[];
}

/** Marks a task, which stands for its outputs wherever files are wanted. */
export const OUTPUT_FILES = Symbol('output files');

export class DefaultFileCollection implements ConfigurableFileCollection, Produced {
  displayName: string | undefined;
  /** The task that has these files as its outputs. */
  producer: Producer | undefined;
  readonly #resolver: FileResolver;
  readonly #patterns: Patterns | undefined;
  readonly #builtBy: unknown[] = [];
  #sources: FileSource[];
  #isFinal = false;

  constructor(resolver: FileResolver, sources: readonly FileSource[] = [], patterns?: Patterns) {
    this.#resolver = resolver;
    this.#sources = [...sources];
    this.#patterns = patterns;
  }

  from(...sources: FileSource[]): this {
    return this.#replace([...this.#sources, ...sources]);
  }

  setFrom(...sources: FileSource[]): this {
    return this.#replace(sources);
  }

  builtBy(...producers: unknown[]): this {
    this.#builtBy.push(...producers);
    return this;
  }

  matching(patterns: Patterns): FileCollection {
    return new DefaultFileCollection(this.#resolver, [this], patterns);
  }

  async files(options?: WalkOptions): Promise<FileOrDirectory[]> {
    const paths = new Set<string>();
    for (const root of await this.roots()) {
      if (root.filters.length === 0) paths.add(root.path);
      else for (const entry of await this.walk(root, options)) if (isMember(entry)) paths.add(entry.path);
    }
    return [...paths].map((path) => this.#resolver.resolve(path));
  }

  async entries(options?: WalkOptions): Promise<FileEntry[]> {
    const entries: FileEntry[][] = [];
    for (const root of await this.roots()) entries.push(await this.walk(root, options));
    return entries.flat();
  }

  walk(root: FileRoot, options?: WalkOptions): Promise<FileEntry[]> {
    return walk(this.#resolver.fileSystem, root.path, root.filters, options);
  }

  async roots(): Promise<FileRoot[]> {
    const all: FileRoot[] = [];
    await this.#collect(this.#sources, all);
    const seen = new Set<string>();
    const roots = all.filter(({ path, filters }) => filters.length > 0 || (!seen.has(path) && seen.add(path)));
    if (!this.#patterns) return roots;
    const filter = patternFilter(this.#patterns, this.#resolver.compileGlobs);
    return roots.map(({ path, filters }) => ({ path, filters: [...filters, filter] }));
  }

  finalize(): void {
    this.#isFinal = true;
  }

  [PRODUCERS](): Producer[] {
    return this.producer ? [this.producer] : deepProducersOf([this.#sources, this.#builtBy]);
  }

  async #collect(source: unknown, roots: FileRoot[]): Promise<void> {
    if (Array.isArray(source)) {
      for (const item of source) await this.#collect(item, roots);
    } else if (source instanceof DefaultFileCollection) {
      for (const root of await source.roots()) roots.push(root);
    } else if (source instanceof BaseProvider) {
      await this.#collect(await source.get(), roots);
    } else if (typeof source === 'function') {
      await this.#collect(await source(), roots);
    } else if (typeof source === 'object' && source !== null && OUTPUT_FILES in source) {
      await this.#collect(source[OUTPUT_FILES], roots);
    } else {
      roots.push({ path: this.#resolver.resolve(source).path, filters: [] });
    }
  }

  #replace(sources: FileSource[]): this {
    if (this.#isFinal) {
      throw new BuildError({
        code: 'final-value',
        message: `${capitalize(this.displayName ?? 'a file collection')} cannot change, because its task has started.`,
        hint: 'Add the files while configuring the task.',
      });
    }
    this.#sources = sources;
    return this;
  }
}

function isMember({ status, link }: FileEntry): boolean {
  return status.kind === 'file' || (status.kind === 'link' && !link?.broken);
}

/** A provider that no task produces may still hold tasks or collections, so its value is looked at too. */
function deepProducersOf(source: unknown): Producer[] {
  if (Array.isArray(source)) return source.flatMap(deepProducersOf);
  const producers = producersOf(source);
  return producers.length === 0 && source instanceof BaseProvider ? deepProducersOf(source.orUndefined()) : producers;
}
