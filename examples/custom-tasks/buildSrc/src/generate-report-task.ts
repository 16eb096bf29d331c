import type { DirectoryProperty, RegularFileProperty } from '@treadle/core';
import { DefaultTask, InputDirectory, OutputFile, TaskAction } from '@treadle/core';

export class GenerateReportTask extends DefaultTask {
  @InputDirectory readonly sourceDirectory!: DirectoryProperty;
  @OutputFile readonly reportFile!: RegularFileProperty;

  @TaskAction
  async generate(): Promise<void> {
    const source = this.sourceDirectory.get();
    const entries = await source.list();
    const report = this.reportFile.get();
    await report.writeText(
      [
        `Report for directory: ${source.path}`,
        '------------------------------',
        `Number of files: ${entries.filter((entry) => entry.isFile).length}`,
        `Number of subdirectories: ${entries.filter((entry) => entry.isDirectory).length}`,
      ].join('\n'),
    );
    this.logger.lifecycle(`Report generated at: ${report.path}`);
  }
}
