import { DefaultFileCollection, type FileSource } from '../files/file-collection.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import type { Directory, RegularFile } from '../files/location.ts';
import { captureOrigin, type Origin } from '../problems/origin.ts';
import { type Lazy, read } from '../providers/provider.ts';
import { Declaration } from './declaration.ts';

/**
 * Which part of an input file's path counts, beside its content:
 * - `root-relative` (the default): the path from the build's root, so that the checkout may move;
 * - `absolute`: the whole path;
 * - `relative`: the path below the input folder, or the name of a single file;
 * - `name-only`: the file's name;
 * - `none`: no part of it.
 */
export type PathSensitivity = 'root-relative' | 'absolute' | 'relative' | 'name-only' | 'none';

/** Reduces the files in a folder on a class path to what matters of them. */
export interface FileNormalizer {
  /** Results are remembered under this id, so it must change whenever `normalize` does. */
  readonly id: string;
  /** Returns a short text without spaces, such as a hash, or `undefined` for a file that does not matter. */
  normalize(content: Buffer, relativePath: string): string | undefined;
  /** For files whose meaning depends on others: turns one folder's results, by relative path, into those that count. */
  relate?(results: ReadonlyMap<string, string>): ReadonlyMap<string, string>;
}

type NormalizerSource = () => FileNormalizer | undefined | Promise<FileNormalizer | undefined>;

/** Refines an input value. */
export interface InputValueBuilder {
  /** Allows the input to have no value. */
  optional(): this;
}

/** Refines an input of files. */
export interface InputFilesBuilder extends InputValueBuilder {
  /** Names the input in messages. */
  withName(name: string): this;
  /** When all inputs marked so hold no file, the task is NO-SOURCE and its earlier outputs are removed. */
  skipWhenEmpty(): this;
  /** Lets actions ask for the files that changed. While `when` is false, every run starts from nothing. */
  incremental(when?: () => boolean): this;
  withPathSensitivity(sensitivity: PathSensitivity): this;
  /** Counts the order and content of the members, but not the names of single files. */
  asClasspath(normalizer?: NormalizerSource): this;
}

/** What a task reads. A change to any of it makes the task run again. */
export interface TaskInputs {
  /** Declares a value: JSON-like data, a provider or a promise of it, or a function. */
  property(name: string, value: unknown): InputValueBuilder;
  /** The declared values by name, with providers read. */
  readonly properties: Readonly<Record<string, unknown>>;
  /** Declares a file, which must exist. */
  file(file: Lazy<RegularFile | string>): InputFilesBuilder;
  /** Declares any files and folders, which need not exist. */
  files(...sources: FileSource[]): InputFilesBuilder;
  /** Declares a folder, which must exist, with all that is in it. */
  dir(directory: Lazy<Directory | string>): InputFilesBuilder;
  /**
   * Names files outside the project that an action may come to read, such as those it gives to `alsoRead`. They are no
   * inputs and imply no dependency. Only `--affected` looks at them, as it has to choose before anything has run.
   */
  mayRead(...sources: FileSource[]): void;
}

export class ValueInput extends Declaration implements InputValueBuilder {
  /** The value that the task runs with, once it has started. */
  settled: { readonly value: unknown } | undefined;
}

export class FileInput extends Declaration<FileSource> implements InputFilesBuilder {
  skipsWhenEmpty = false;
  /** Set for an incremental input. */
  allowsIncrementalRun: (() => boolean) | undefined;
  normalizer: NormalizerSource | undefined;
  sensitivity: PathSensitivity | 'classpath' = 'root-relative';

  constructor(
    name: string,
    readonly kind: 'file' | 'directory' | 'files',
    source: FileSource,
    readonly files: DefaultFileCollection,
    origin: Origin | undefined,
  ) {
    super(name, source, origin);
  }

  skipWhenEmpty(): this {
    this.skipsWhenEmpty = true;
    return this;
  }

  incremental(when = (): boolean => true): this {
    this.allowsIncrementalRun = when;
    return this;
  }

  withPathSensitivity(sensitivity: PathSensitivity): this {
    this.sensitivity = sensitivity;
    return this;
  }

  asClasspath(normalizer?: NormalizerSource): this {
    this.normalizer = normalizer;
    this.sensitivity = 'classpath';
    return this;
  }
}

export class DefaultTaskInputs implements TaskInputs {
  readonly values = new Map<string, ValueInput>();
  readonly fileInputs: FileInput[] = [];
  readonly possibleReads: DefaultFileCollection[] = [];
  readonly #resolver: FileResolver;
  readonly #assertMutable: (what: string) => void;

  constructor(resolver: FileResolver, assertMutable: (what: string) => void) {
    this.#resolver = resolver;
    this.#assertMutable = assertMutable;
  }

  get properties(): Record<string, unknown> {
    return Object.fromEntries(
      [...this.values].map(([name, input]) => [name, input.settled ? input.settled.value : read(input.source)]),
    );
  }

  property(name: string, value: unknown): ValueInput {
    return this.addValue(name, value, captureOrigin());
  }

  file(file: Lazy<RegularFile | string>): FileInput {
    return this.addFiles('file', file, captureOrigin());
  }

  files(...sources: FileSource[]): FileInput {
    return this.addFiles('files', sources.length === 1 ? (sources[0] as FileSource) : sources, captureOrigin());
  }

  dir(directory: Lazy<Directory | string>): FileInput {
    return this.addFiles('directory', directory, captureOrigin());
  }

  mayRead(...sources: FileSource[]): void {
    this.#assertMutable('inputs');
    this.possibleReads.push(new DefaultFileCollection(this.#resolver, sources));
  }

  addValue(name: string, value: unknown, origin?: Origin): ValueInput {
    this.#assertMutable('inputs');
    const input = new ValueInput(name, value, origin);
    this.values.set(name, input);
    return input;
  }

  addFiles(kind: FileInput['kind'], source: FileSource, origin?: Origin): FileInput {
    this.#assertMutable('inputs');
    const files = new DefaultFileCollection(this.#resolver, [source]);
    const input = new FileInput(`#${this.fileInputs.length + 1}`, kind, source, files, origin);
    this.fileInputs.push(input);
    return input;
  }
}
