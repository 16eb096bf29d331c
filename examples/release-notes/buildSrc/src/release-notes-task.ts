import {
  BuildError,
  CacheableTask,
  type ConfigurableFileCollection,
  DefaultTask,
  Input,
  InputFiles,
  Option,
  OutputFile,
  type Property,
  type RegularFileProperty,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';

/** Joins files that each describe a change into one list. */
@CacheableTask
export class ReleaseNotes extends DefaultTask {
  @SkipWhenEmpty @InputFiles readonly changes!: ConfigurableFileCollection;
  @Option({ description: 'The heading of the notes.' }) @Input readonly title!: Property<string>;
  @OutputFile readonly notesFile!: RegularFileProperty;

  @TaskAction
  async write(): Promise<void> {
    const lines = [`# ${this.title.get()}`];
    for (const file of await this.changes.files()) {
      const text = (await file.readText()).trim();
      if (text === '') {
        throw new BuildError({
          code: 'empty-change',
          message: 'A change has no text.',
          location: { file: file.path },
          hint: 'Describe the change, or delete the file.',
        });
      }
      lines.push(`- ${text}`);
    }
    await this.notesFile.get().writeText(`${lines.join('\n')}\n`);
  }
}
