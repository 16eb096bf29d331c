import { relative, sep } from 'node:path';
import {
  BuildError,
  CacheableTask,
  type ConfigurableFileCollection,
  type DirectoryProperty,
  InputDirectory,
  InputFiles,
  OutputFile,
  PathSensitive,
  type RegularFileProperty,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { JavaExec } from '@treadle/plugin-java-library';
import { type Finding, findingsIn } from './findings.ts';

/** Runs Checkstyle, and fails on its errors. `JavaExec` brings the toolchain and the class path, both as inputs. */
@CacheableTask
export class Checkstyle extends JavaExec {
  @SkipWhenEmpty @PathSensitive('relative') @InputFiles readonly sourceDirectories!: ConfigurableFileCollection;
  /** Holds `checkstyle.xml`, which finds the other files here through the property `config_loc`. */
  @InputDirectory readonly configDirectory!: DirectoryProperty;
  @OutputFile readonly reportFile!: RegularFileProperty;

  constructor() {
    super();
    this.mainClass.convention('com.puppycrawl.tools.checkstyle.Main');
  }

  @TaskAction
  protected override async exec(): Promise<void> {
    const report = this.reportFile.get();
    const config = this.configDirectory.get().file('checkstyle.xml');
    const { exitCode } = await this.fork(await existingPaths(this.classpath), [
      ...[this.mainClass.get(), '-c', config.path, '-o', report.path],
      ...this.args.get(),
      ...(await existingPaths(this.sourceDirectories)),
    ]);

    const findings = (await report.exists()) ? findingsIn(await report.readText()) : [];
    const lines = findings.map((finding) => this.#describe(finding));
    await report.writeText(lines.map((line) => `${line}\n`).join(''));
    for (const line of lines) this.logger.warn(line);

    const error = findings.find(({ severity }) => severity === 'ERROR');
    if (error) throw new BuildError({ code: 'checkstyle', message: error.message, location: error.location });
    if (exitCode !== 0) {
      throw new BuildError({
        code: 'checkstyle-failed',
        message: 'Checkstyle could not check the sources.',
        hint: 'Its output, above, names the setting or the source that it could not read.',
      });
    }
  }

  protected override defaultJvmArgs(): string[] {
    // The report must not depend on the machine's language.
    return [...super.defaultJvmArgs(), '-Duser.language=en', `-Dconfig_loc=${this.configDirectory.get().path}`];
  }

  /** With a relative path, since the build cache gives the report to other checkouts. */
  #describe({ severity, location, message }: Finding): string {
    const file = relative(this.project.layout.projectDirectory.path, location.file).replaceAll(sep, '/');
    return `[${severity}] ${file}:${location.line}: ${message}`;
  }
}

async function existingPaths(collection: ConfigurableFileCollection): Promise<string[]> {
  const paths: string[] = [];
  for (const file of await collection.files()) if (await file.exists()) paths.push(file.path);
  return paths;
}
