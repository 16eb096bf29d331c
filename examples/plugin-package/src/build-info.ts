import {
  CacheableTask,
  DefaultTask,
  type DirectoryProperty,
  Input,
  OutputDirectory,
  type Property,
  TaskAction,
} from '@treadle/core';

/** Writes `build-info.json`, from which a library can learn its own version. */
@CacheableTask
export class BuildInfo extends DefaultTask {
  @Input readonly version!: Property<string>;
  @Input readonly vendor!: Property<string>;
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  @TaskAction
  async write(): Promise<void> {
    const info = { version: this.version.get(), vendor: this.vendor.get() };
    await this.destinationDirectory.get().file('build-info.json').writeText(JSON.stringify(info));
    this.logger.lifecycle(`${info.version} by ${info.vendor}`);
  }
}
