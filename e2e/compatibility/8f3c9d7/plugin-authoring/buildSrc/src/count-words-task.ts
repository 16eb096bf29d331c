import type { ConfigurableFileCollection, Property, RegularFileProperty } from '@treadle/core';
import { CacheableTask, DefaultTask, Input, InputFiles, Option, OutputFile, TaskAction } from '@treadle/core';
import { countWords } from './count-words-worker.ts';

@CacheableTask
export class CountWords extends DefaultTask {
  @InputFiles readonly sources!: ConfigurableFileCollection;
  @Input readonly title!: Property<string>;
  @OutputFile readonly report!: RegularFileProperty;

  @Option({ type: 'number', description: 'Leaves out words with fewer letters.' })
  @Input
  readonly shortest!: Property<number>;

  @TaskAction
  async count(): Promise<void> {
    const files = await this.sources.files();
    let [words, done] = [0, 0];
    await Promise.all(
      files.map(async ({ path, name }) => {
        const count = await this.project.runWorker(countWords, { path, shortest: this.shortest.get() });
        words += count;
        this.reportProgress({ message: name, done: ++done, total: files.length });
      }),
    );
    await this.report.get().writeText(`${this.title.get()}: ${words} words\n`);
  }
}
