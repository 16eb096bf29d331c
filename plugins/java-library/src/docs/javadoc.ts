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
import { existingPaths, type Jdk, JvmTask, runJdkTool } from '@treadle/jvm';
import { searchPathsFor } from '../compile/module-path.ts';
import { releaseArguments } from '../compile/release.ts';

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
    const jdk = await this.findJdk();
    const { success, output } = await runJdkTool(this.project, jdk, 'javadoc', await this.#arguments(jdk));
    if (output) this.logger[success ? 'warn' : 'error'](output);
    if (!success) throw new BuildError(problemIn(output));
  }

  async #arguments(jdk: Jdk): Promise<string[]> {
    const sources = await existingPaths(this.sources);
    const destination = this.destinationDirectory.get().path;
    const paths = await existingPaths(this.classpath);
    const { classpath, modulePath = [] } = await searchPathsFor(this.project, jdk, sources, paths);
    const title = this.title.orUndefined();
    return [
      // An empty class path would mean the working folder.
      ...['-d', destination, '-classpath', classpath.join(delimiter) || destination],
      ...(modulePath.length > 0 ? ['--module-path', modulePath.join(delimiter)] : []),
      ...['-encoding', this.encoding.get(), '-docencoding', 'UTF-8', '-notimestamp', '-quiet'],
      ...(title === undefined ? [] : ['-doctitle', asHtml(title), '-windowtitle', title]),
      ...releaseArguments(jdk, this.release.orUndefined(), 'javadoc'),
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
