import { relative, sep } from 'node:path';
import {
  CacheableTask,
  DefaultTask,
  type DirectoryProperty,
  InputDirectory,
  OutputFile,
  type RegularFileProperty,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';

/** Writes how many files and subdirectories a folder has, directly and in all. */
@CacheableTask
export class DirectoryReport extends DefaultTask {
  @SkipWhenEmpty @InputDirectory readonly sourceDirectory!: DirectoryProperty;
  @OutputFile readonly reportFile!: RegularFileProperty;

  @TaskAction
  protected async generate(): Promise<void> {
    const source = this.sourceDirectory.get();
    const entries = await this.project.files(source).entries();
    const files = entries.filter(({ status }) => status.kind === 'file');
    const folders = entries.filter(({ status }) => status.kind === 'directory');
    const direct = (found: typeof entries): number =>
      found.filter(({ relativePath }) => !relativePath.includes('/')).length;
    // The path is relative, so that the report is the same in every checkout.
    const name = relative(this.project.layout.projectDirectory.path, source.path).replaceAll(sep, '/') || '.';

    const report = this.reportFile.get();
    await report.writeText(
      [
        `Report for directory: ${name}`,
        '------------------------------',
        `Number of files: ${direct(files)}`,
        `Number of subdirectories: ${direct(folders)}`,
        `Files at any depth: ${files.length}`,
        `Total size in bytes: ${files.reduce((sum, { status }) => sum + status.size, 0)}`,
        '',
      ].join('\n'),
    );
    this.logger.lifecycle(`Report generated at: ${report.path}`);
  }
}
