import type { FileSource, Lazy, Patterns } from '@treadle/core';

/** Gives a file's new name, or `undefined` to keep it. */
export type Renamer = (name: string) => string | undefined;

/** Gives a line's replacement, or `null` to drop it. The line comes without its ending, which is kept. */
export type LineFilter = (line: string) => string | null;

/** Says which files of a source are copied, where to, and how they are changed on the way. */
export interface CopyOptions extends Patterns {
  /** A folder inside the destination. */
  readonly into?: Lazy<string>;
  /** A function, or a regular expression with its replacement. */
  readonly rename?: Renamer | readonly [pattern: RegExp | string, replacement: string];
  /** Changes each line of UTF-8 text. */
  readonly filter?: LineFilter;
  /** Replaces each `${name}` in UTF-8 text. An unknown name is an error; `\${` stands for `${`. */
  readonly expand?: Lazy<Readonly<Record<string, unknown>>>;
  /** Replaces each key, such as `'@version@'`, with its value. All other bytes stay, so any file may pass through. */
  readonly replace?: Lazy<Readonly<Record<string, unknown>>>;
  /** The permission bits for files, such as `0o755`. */
  readonly mode?: number;
}

/** A source, with the options of its own `from` and then those of each spec around it. */
export interface CopySource {
  readonly source: FileSource;
  options(): readonly CopyOptions[];
}

/** A description of files to copy, which several tasks can share through `with`. */
export class CopySpec {
  readonly #parts: (() => readonly CopySource[])[] = [];
  readonly #options: CopyOptions[] = [];
  readonly #include: string[] = [];
  readonly #listeners: (() => void)[] = [];

  /** Adds files. A folder stands for its content. */
  from(source: FileSource, options: CopyOptions = {}): this {
    return this.#add(() => [{ source, options: () => [options] }]);
  }

  /** Adds all that another spec has, or comes to have. */
  with(spec: CopySpec, options: CopyOptions = {}): this {
    spec.onChange(() => this.#notify());
    return this.#add(() => spec.sources().map((inner) => ({ ...inner, options: () => [...inner.options(), options] })));
  }

  /** Takes only the files that match one of all the patterns given to `include`. */
  include(...patterns: string[]): this {
    this.#include.push(...patterns);
    return this.#notify();
  }

  /** Applies options to all sources, after their own. */
  forAll(options: CopyOptions): this {
    this.#options.push(options);
    return this.#notify();
  }

  /** The sources so far, in order. */
  sources(): CopySource[] {
    return this.#parts
      .flatMap((part) => part())
      .map((inner) => ({
        ...inner,
        options: () => [...inner.options(), { include: this.#include }, ...this.#options],
      }));
  }

  /** Calls `listener` after each change to the spec. */
  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  #add(part: () => readonly CopySource[]): this {
    this.#parts.push(part);
    return this.#notify();
  }

  #notify(): this {
    for (const listener of this.#listeners) listener();
    return this;
  }
}
