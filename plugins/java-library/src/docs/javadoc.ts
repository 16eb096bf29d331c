import { delimiter } from 'node:path';
import {
  BuildError,
  CacheableTask,
  Classpath,
  type ConfigurableFileCollection,
  type DirectoryProperty,
  Input,
  InputFiles,
  Optional,
  OutputDirectory,
  PathSensitive,
  type Problem,
  type Property,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { localeFor } from '@treadle/jvm';
import { existingPaths } from '../existing-paths.ts';
import { JvmTask } from '../jvm-task.ts';
import { withArgumentFile } from '../run/argument-file.ts';

const JVM_FLAGS = ['file.encoding=UTF-8', 'stderr.encoding=UTF-8', 'user.language=en'].map(
  (property) => `-J-D${property}`,
);

/** Writes API documentation with the JDK's javadoc. */
@CacheableTask
export class Javadoc extends JvmTask {
  /** Java files, or folders of them. */
  readonly source: ConfigurableFileCollection = this.project.files();
  @Classpath readonly classpath!: ConfigurableFileCollection;
  @Optional @Input readonly title!: Property<string>;
  /** The Java version whose API the sources are read against. Default: the JDK's own. */
  @Optional @Input readonly release!: Property<number>;
  /** Of the sources. The pages are always UTF-8. */
  @Input readonly encoding = this.project.objects.property<string>().convention('UTF-8');
  /** Further arguments for javadoc, such as `-Xdoclint:none`. */
  @Input readonly options = this.project.objects.listProperty<string>();
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  @SkipWhenEmpty
  @PathSensitive('relative')
  @InputFiles
  protected readonly sources = this.source.matching({ include: '**/*.java' });

  @TaskAction
  protected async document(): Promise<void> {
    const { project } = this;
    const { javadoc } = await this.findJdk();
    const { exitCode, stdout, stderr } = await withArgumentFile(project, await this.#arguments(), (file) =>
      project.exec({
        command: javadoc,
        args: [...JVM_FLAGS, file],
        environment: localeFor(project.context),
        captureOutput: true,
        ignoreExitCode: true,
      }),
    );
    const output = (stdout + stderr).trim();
    if (output) this.logger[exitCode === 0 ? 'warn' : 'error'](output);
    if (exitCode !== 0) throw new BuildError(problemIn(output));
  }

  async #arguments(): Promise<string[]> {
    const sources = await existingPaths(this.sources);
    const isModule = sources.some((path) => path.endsWith('module-info.java'));
    const destination = this.destinationDirectory.get().path;
    // An empty class path would mean the working folder.
    const classpath = (await existingPaths(this.classpath)).join(delimiter) || destination;
    const title = this.title.orUndefined();
    const release = this.release.orUndefined();
    return [
      ...['-d', destination, isModule ? '--module-path' : '-classpath', classpath],
      ...['-encoding', this.encoding.get(), '-docencoding', 'UTF-8', '-notimestamp', '-quiet'],
      ...(title === undefined ? [] : ['-doctitle', asHtml(title), '-windowtitle', title]),
      ...(release === undefined ? [] : ['--release', String(release)]),
      ...this.options.get(),
      ...sources,
    ];
  }
}

function asHtml(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function problemIn(output: string): Problem {
  const [, file, line, text = 'see its output'] = /^(?:(.+\.java):(\d+): )?error: (.*)/m.exec(output) ?? [];
  return {
    code: 'javadoc-error',
    message: `Javadoc failed: ${text}`,
    location: file ? { file, line: Number(line) } : undefined,
    hint: file && "Mend the comment, or add '-Xdoclint:none' to the task's options.",
  };
}
