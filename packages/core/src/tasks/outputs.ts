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
}

/** What a task writes. A task that declares no outputs always runs. */
export interface TaskOutputs {
  /** Declares a file. Its parent folder exists before the actions run. */
  file(file: Lazy<RegularFile | string>): OutputBuilder;
  /** Declares a folder. It exists before the actions run. */
  dir(directory: Lazy<Directory | string>): OutputBuilder;
  /** All the outputs. Using them as an input implies a dependency on the task. */
  readonly files: FileCollection;
  /** Lets the build cache hold the outputs, as long as every such predicate is true. */
  cacheIf(predicate: TaskPredicate): void;
  /** Makes the task run whenever the predicate is false. */
  upToDateWhen(predicate: TaskPredicate): void;
}

export class FileOutput extends Declaration implements OutputBuilder {
  constructor(
    name: string,
    readonly kind: 'file' | 'directory',
    source: unknown,
    origin: Origin | undefined,
  ) {
    super(name, source, origin);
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

  locate(output: FileOutput): Location | undefined {
    const value = read(output.source);
    return value === undefined ? undefined : this.#resolver.resolve(value);
  }
}
