import {
  BuildError,
  CacheableTask,
  Classpath,
  CompileClasspath,
  type ConfigurableFileCollection,
  type DirectoryProperty,
  Input,
  InputFiles,
  Optional,
  OutputDirectory,
  PathSensitive,
  type Property,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { askWorker } from '@treadle/jvm';
import { existingPaths } from '../existing-paths.ts';
import { JvmTask } from '../jvm-task.ts';
import { compileProblem } from './compile-problem.ts';

/** Compiles Java sources with the JDK's javac, in the build's JVM worker. */
@CacheableTask
export class JavaCompile extends JvmTask {
  /** Java files, or folders of them. */
  readonly source: ConfigurableFileCollection = this.project.files();
  @CompileClasspath readonly classpath!: ConfigurableFileCollection;
  /** Processors come from here only, never from the class path. */
  @Classpath readonly annotationProcessorPath!: ConfigurableFileCollection;
  /** The Java version to compile for. Default: the JDK's own. */
  @Optional @Input readonly release!: Property<number>;
  /** Default: UTF-8, whatever the locale. */
  @Input readonly encoding = this.project.objects.property<string>().convention('UTF-8');
  @Input readonly compilerArgs = this.project.objects.listProperty<string>();
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;
  /** Where annotation processors put the sources that they write. */
  @OutputDirectory readonly generatedSourceDirectory = this.project.objects
    .directoryProperty()
    .convention(this.project.layout.buildDirectory.dir(`generated/sources/annotationProcessor/${this.name}`));

  @SkipWhenEmpty
  @PathSensitive('relative')
  @InputFiles
  protected readonly sources = this.source.matching({ include: '**/*.java' });

  @TaskAction
  protected async compile(): Promise<void> {
    const release = this.release.orUndefined();
    const processorPath = await existingPaths(this.annotationProcessorPath);
    const { success, messages, output } = await askWorker(this.project, await this.findJdk(), 'compile', {
      sources: await existingPaths(this.sources),
      classpath: await existingPaths(this.classpath),
      processorPath,
      destination: this.destinationDirectory.get().path,
      generatedSources: this.generatedSourceDirectory.get().path,
      encoding: this.encoding.get(),
      options: [
        '-g',
        ...(release === undefined ? [] : ['--release', String(release)]),
        ...(processorPath.length === 0 ? ['-proc:none'] : []),
        ...this.compilerArgs.get(),
      ],
    });

    if (output.trim()) this.logger.lifecycle(output.trimEnd());
    for (const { severity, rendered } of messages) this.logger[severity === 'error' ? 'info' : 'warn'](rendered);
    if (!success) throw new BuildError(compileProblem(messages));
  }
}
