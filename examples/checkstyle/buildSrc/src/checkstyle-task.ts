import {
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
import { defineJvmWorker, JvmTask } from '@treadle/jvm';

/** It mirrors the record `Input` in the worker. */
interface Input {
  readonly sources: readonly string[];
  readonly config: string;
  readonly report: string;
  readonly projectDirectory: string;
}

const worker = defineJvmWorker<Input>('checkstyle', {
  source: new URL('./CheckstyleWorker.java', import.meta.url),
  mainClass: 'CheckstyleWorker',
});

/** Runs Checkstyle in a warm JVM, and fails on its errors. */
@CacheableTask
export class Checkstyle extends JvmTask {
  @SkipWhenEmpty @PathSensitive('relative') @InputFiles readonly sourceDirectories!: ConfigurableFileCollection;
  /** Holds `checkstyle.xml`, which finds the other files here through the property `config_loc`. */
  @InputDirectory readonly configDirectory!: DirectoryProperty;
  @OutputFile readonly reportFile!: RegularFileProperty;
  /** This makes the worker's source, its class path and its flags inputs too. */
  readonly worker = worker.usedBy(this);

  @TaskAction
  protected async check(): Promise<void> {
    const entries = await this.sourceDirectories.entries();
    await this.worker.run({
      sources: entries.filter(({ status }) => status.kind === 'file').map(({ path }) => path),
      config: this.configDirectory.get().file('checkstyle.xml').path,
      report: this.reportFile.get().path,
      projectDirectory: this.project.layout.projectDirectory.path,
    });
  }
}
