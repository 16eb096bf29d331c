import { DefaultFileCollection, type FileCollection } from '../files/file-collection.ts';
import type { FileResolver } from '../files/file-resolver.ts';
import type { Directory, Location, RegularFile } from '../files/location.ts';
import { captureOrigin, type Origin } from '../problems/origin.ts';
import { type Lazy, read, readRequired } from '../providers/provider.ts';
import { Declaration } from './declaration.ts';
import type { Task, TaskPredicate } from './task.ts';

/** Refines an output. */
export interface OutputBuilder {
  /** Allows the output to have no location. */
  optional(): this;
  /** Names the output in messages. */
  withName(name: string): this;
  /**
   * Makes a file that the task overwrites its own, so that it is removed once it is stale. It suits a folder that the
   * same tool may have filled before. Otherwise that holds only in the build folder.
   */
  adoptOverwritten(): this;
}

/** What a task writes. A task that declares no outputs always runs. */
export interface TaskOutputs {
  /** Declares a file. Its parent folder exists before the actions run. */
  file(file: Lazy<RegularFile | string>): OutputBuilder;
  /** Declares a folder. It exists before the actions run. */
  dir(directory: Lazy<Directory | string>): OutputBuilder;
  /** Declares any number of folders, for a task that learns them from a file. */
  dirs(directories: Lazy<readonly (Directory | string)[]>): OutputBuilder;
  /** The same for files. */
  fileList(files: Lazy<readonly (RegularFile | string)[]>): OutputBuilder;
  /** All the outputs. Using them as an input implies a dependency on the task. */
  readonly files: FileCollection;
  /** Lets the build cache hold the outputs, as long as every such predicate is true. */
  cacheIf(predicate: TaskPredicate): void;
  /** Makes the task run whenever the predicate is false. */
  upToDateWhen(predicate: TaskPredicate): void;
}

export class FileOutput extends Declaration implements OutputBuilder {
  adoptsOverwritten = false;
  /** Whether the source is a list of locations. */
  isList = false;

  constructor(
    name: string,
    readonly kind: 'file' | 'directory',
    source: unknown,
    origin: Origin | undefined,
  ) {
    super(name, source, origin);
  }

  adoptOverwritten(): this {
    this.adoptsOverwritten = true;
    return this;
  }
}

export class DefaultTaskOutputs implements TaskOutputs {
  readonly declared: FileOutput[] = [];
  readonly cachePredicates: TaskPredicate[] = [];
  readonly upToDatePredicates: TaskPredicate[] = [];
  readonly files: DefaultFileCollection;
  readonly #resolver: FileResolver;
  readonly #assertMutable: (what: string) => void;

  constructor(task: Task, resolver: FileResolver, assertMutable: (what: string) => void) {
    this.#resolver = resolver;
    this.#assertMutable = assertMutable;
    this.files = new DefaultFileCollection(resolver, [
      () => this.declared.flatMap(({ source, isOptional }) => (isOptional ? read(source) : readRequired(source)) ?? []),
    ] as never);
    this.files.producer = task;
  }

  file(file: Lazy<RegularFile | string>): FileOutput {
    return this.add('file', file, captureOrigin());
  }

  dir(directory: Lazy<Directory | string>): FileOutput {
    return this.add('directory', directory, captureOrigin());
  }

  dirs(directories: Lazy<readonly (Directory | string)[]>): FileOutput {
    return Object.assign(this.add('directory', directories, captureOrigin()), { isList: true });
  }

  fileList(files: Lazy<readonly (RegularFile | string)[]>): FileOutput {
    return Object.assign(this.add('file', files, captureOrigin()), { isList: true });
  }

  cacheIf(predicate: TaskPredicate): void {
    this.cachePredicates.push(predicate);
  }

  upToDateWhen(predicate: TaskPredicate): void {
    this.upToDatePredicates.push(predicate);
  }

  add(kind: FileOutput['kind'], source: unknown, origin?: Origin): FileOutput {
    this.#assertMutable('outputs');
    const output = new FileOutput(`#${this.declared.length + 1}`, kind, source, origin);
    this.declared.push(output);
    return output;
  }

  locate(output: FileOutput): Location[] | undefined {
    const value = read(output.source);
    if (value === undefined) return undefined;
    return (output.isList ? (value as unknown[]) : [value]).map((place) => this.#resolver.resolve(place));
  }
}
