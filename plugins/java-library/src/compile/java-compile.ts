import {
  BuildError,
  CacheableTask,
  Classpath,
  type ConfigurableFileCollection,
  type DirectoryProperty,
  type FileEntry,
  type FileNormalizer,
  Input,
  type InputChanges,
  Internal,
  Optional,
  OutputDirectory,
  type Property,
  TaskAction,
} from '@treadle/core';
import { type CompilationResult, compilerOf, existingPaths, JvmTask, reportDiagnostics } from '@treadle/jvm';
import { hintFor } from './hints.ts';
import { abiNormalizer } from './incremental/abi-normalizer.ts';
import { recompile } from './incremental/recompile.ts';
import { isModule, searchPathsFor } from './module-path.ts';
import { releaseArguments } from './release.ts';

/** Compiles Java sources with the JDK's javac, in a warm JVM. */
@CacheableTask
export class JavaCompile extends JvmTask {
  /** Java files, or folders of them. */
  readonly source: ConfigurableFileCollection = this.project.files();
  /** Of the class folders in it, only the ABI counts, unless there are annotation processors. */
  @Internal readonly classpath: ConfigurableFileCollection = this.project.files();
  /** Processors come from here only, never from the class path. */
  @Classpath readonly annotationProcessorPath!: ConfigurableFileCollection;
  /** The Java version to compile for. Default: the JDK's own. */
  @Optional @Input readonly release!: Property<number>;
  /** Default: only the API of `release` may be used. If false, all of the JDK's may, as with `-source` and `-target`. */
  @Input readonly checkApi = this.project.objects.property<boolean>().convention(true);
  /** Default: UTF-8, whatever the locale. */
  @Input readonly encoding = this.project.objects.property<string>().convention('UTF-8');
  @Input readonly compilerArgs = this.project.objects.listProperty<string>();
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;
  /** Where annotation processors put the sources that they write. */
  @OutputDirectory readonly generatedSourceDirectory = this.project.objects
    .directoryProperty()
    .convention(this.project.layout.buildDirectory.dir(`generated/sources/annotationProcessor/${this.name}`));

  readonly #sources = this.source.matching({ include: '**/*.java' });

  constructor() {
    super();
    // Another action may rewrite the class files, and must then find them all as javac left them.
    const isAlone = (): boolean => this.actions.length === 1;
    // A processor can see private members, and whatever else is on the class path.
    const normalizer = async (): Promise<FileNormalizer | undefined> =>
      (await this.#processors()).length > 0 ? undefined : abiNormalizer;
    this.inputs
      .files(this.#sources)
      .withName('sources')
      .withPathSensitivity('relative')
      .skipWhenEmpty()
      .incremental(isAlone);
    this.inputs.files(this.classpath).withName('classpath').asClasspath(normalizer).incremental(isAlone);
  }

  @TaskAction
  protected async compile(changes: InputChanges): Promise<void> {
    const files = (await this.#sources.entries()).filter(({ status }) => status.kind === 'file');
    // Source folders may overlap.
    const sources = [...new Map(files.map((entry) => [entry.path, entry])).values()];
    if (this.actions.length > 1) changes.explain('All sources are compiled, because the task has a further action.');
    const { success, messages, output } = changes.isIncremental
      ? await this.#compileChanges(sources, changes)
      : await this.#javac(sources.map(({ path }) => path));
    if (output.trim()) this.logger.lifecycle(output.trimEnd());
    const diagnostics = messages.map((message) => ({ ...message, hint: hintFor(message.text) }));
    reportDiagnostics(this, { code: 'compile', name: 'Compilation' }, diagnostics);
    if (!success) throw new BuildError({ code: 'compile-error', message: 'Compilation failed.' });
  }

  async #compileChanges(sources: readonly FileEntry[], changes: InputChanges): Promise<CompilationResult> {
    const giveUp = (reason: string): never => changes.startOver(`All sources are compiled, because ${reason}.`);
    if ((await this.#processors()).length > 0) giveUp('annotation processors may depend on any of them');
    if (isModule(sources.map(({ path }) => path))) giveUp('the sources are a module');
    const destination = this.destinationDirectory.get().path;
    let result: CompilationResult = { success: true, messages: [], output: '' };
    const count = await recompile({
      project: this.project,
      sources,
      encoding: this.encoding.get(),
      classpath: this.classpath,
      destination,
      sourceChanges: changes.of(this.#sources),
      classpathChanges: changes.of(this.classpath),
      compile: async (some) => {
        result = await this.#javac(some, [destination]);
        return result.success;
      },
      findJarsReferringTo: async (jars, classes) =>
        compilerOf(this.project, await this.findJdk()).findJarsReferringTo(jars, classes),
      giveUp,
    });
    changes.explain(`${count} of its ${sources.length} sources had to be compiled.`);
    return result;
  }

  async #javac(sources: readonly string[], ownClasses: readonly string[] = []): Promise<CompilationResult> {
    const { project } = this;
    const jdk = await this.findJdk();
    const classpath = [...ownClasses, ...(await existingPaths(this.classpath))];
    const processorPath = await this.#processors();
    return compilerOf(project, jdk).compile({
      sources,
      ...(await searchPathsFor(project, jdk, sources, classpath)),
      processorPath,
      destination: this.destinationDirectory.get().path,
      generatedSources: this.generatedSourceDirectory.get().path,
      encoding: this.encoding.get(),
      options: [
        '-g',
        ...releaseArguments(jdk, this.release.orUndefined(), 'javac', this.checkApi.get()),
        ...(processorPath.length === 0 ? ['-proc:none'] : []),
        ...this.compilerArgs.get(),
      ],
    });
  }

  #processors(): Promise<string[]> {
    return existingPaths(this.annotationProcessorPath);
  }
}
