import { DefaultTask, type FileSource, Input, type Property } from '@treadle/core';
import { type CopyItem, type DuplicatesStrategy, filesOf, planCopy } from '../copying/copy-plan.ts';
import { type CopyOptions, type CopySource, CopySpec, type LineFilter, type Renamer } from '../copying/copy-spec.ts';

/** What `Copy`, `Sync` and the archive tasks have in common: saying which files go where. */
export abstract class AbstractCopyTask extends DefaultTask {
  /** Default: `fail`. */
  @Input readonly duplicatesStrategy!: Property<DuplicatesStrategy>;
  /** Whether links are copied as links. Default: what they point to is copied. */
  @Input readonly keepLinks!: Property<boolean>;
  /** Default: `true`. */
  @Input readonly includeEmptyDirs!: Property<boolean>;

  protected readonly spec = new CopySpec();
  #declaredSources = 0;

  constructor() {
    super();
    this.duplicatesStrategy.convention('fail');
    this.keepLinks.convention(false);
    this.includeEmptyDirs.convention(true);
    this.spec.onChange(() => this.#declareInputs());
  }

  /** Adds files. A folder stands for its content. */
  from(source: FileSource, options?: CopyOptions): this {
    this.spec.from(source, options);
    return this;
  }

  /** Adds all that a shared spec has. */
  with(spec: CopySpec, options?: CopyOptions): this {
    this.spec.with(spec, options);
    return this;
  }

  /** Takes only the files that match one of all the patterns given to `include`. */
  include(...patterns: string[]): this {
    this.spec.include(...patterns);
    return this;
  }

  exclude(...patterns: string[]): this {
    this.spec.forAll({ exclude: patterns });
    return this;
  }

  /** Renames files, by a function or by a regular expression and its replacement. */
  rename(renamer: Renamer): this;
  rename(pattern: RegExp | string, replacement: string): this;
  rename(how: Renamer | RegExp | string, replacement = ''): this {
    this.spec.forAll({ rename: typeof how === 'function' ? how : [how, replacement] });
    return this;
  }

  /** Changes each line of each file, which must be UTF-8 text. */
  filter(filter: LineFilter): this {
    this.spec.forAll({ filter });
    return this;
  }

  /** Replaces each `${name}` in each file, which must be UTF-8 text. */
  expand(values: NonNullable<CopyOptions['expand']>): this {
    this.spec.forAll({ expand: values });
    return this;
  }

  /** Replaces each key with its value in each file, and leaves all other bytes alone. */
  replace(values: NonNullable<CopyOptions['replace']>): this {
    this.spec.forAll({ replace: values });
    return this;
  }

  /** Whether the task is NO-SOURCE when it has no file to copy. */
  protected get skipsWhenEmpty(): boolean {
    return true;
  }

  /** All that the task is to create, each folder before its content. */
  protected plan(): Promise<CopyItem[]> {
    return planCopy(this.project, this.spec.sources(), {
      duplicates: this.duplicatesStrategy.get(),
      keepLinks: this.keepLinks.get(),
      includeEmptyDirs: this.includeEmptyDirs.get(),
    });
  }

  /** Each source is an input of its own, so that a file that moves from one to another is noticed. */
  #declareInputs(): void {
    const { project } = this;
    const sources = this.spec.sources();
    this.inputs.property(
      'copyOptions',
      sources.map(({ options }) => options().filter(isInUse)),
    );
    while (this.#declaredSources < sources.length) {
      const index = this.#declaredSources++;
      const source = (): CopySource => this.spec.sources()[index] as CopySource;
      const input = this.inputs
        .files(project.providers.of(() => filesOf(project, source())))
        .withName(`source ${index + 1}`)
        .withPathSensitivity('relative');
      if (this.skipsWhenEmpty) input.skipWhenEmpty();
    }
  }
}

function isInUse(options: CopyOptions): boolean {
  return Object.values(options).some((value) => !Array.isArray(value) || value.length > 0);
}
