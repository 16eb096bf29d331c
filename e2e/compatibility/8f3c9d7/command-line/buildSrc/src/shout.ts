import type { Property, RegularFileProperty } from '@treadle/core';
import { CacheableTask, DefaultTask, Input, InputFile, Option, OutputFile, TaskAction } from '@treadle/core';

@CacheableTask
export class Shout extends DefaultTask {
  @InputFile readonly source!: RegularFileProperty;
  @OutputFile readonly target!: RegularFileProperty;

  @Option({ description: 'Goes at the end.' })
  @Input
  readonly mark!: Property<string>;

  @TaskAction
  async shout(): Promise<void> {
    const text = (await this.source.get().readText()).trim().toUpperCase() + this.mark.get();
    await this.target.get().writeText(`${text}\n`);
    this.logger.lifecycle(text);
    this.logger.info('Shouted.');
  }
}
