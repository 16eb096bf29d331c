import { CacheableTask, DefaultTask, Input, OutputFile, type RegularFileProperty, TaskAction } from '@treadle/core';
import type { DependencyTable } from '../pages/data.ts';
import { writePage } from '../pages/write-page.ts';
import { tabulate } from './tabulate.ts';

/** Writes one page with the searchable tree of dependencies, their conflicts and their licences. */
@CacheableTask
export class DependencyReport extends DefaultTask {
  /** Default: the project's name. */
  @Input readonly title = this.project.objects.property<string>().convention(this.project.name);
  /** Default: `build/reports/dependencies/index.html`. */
  @OutputFile readonly reportFile!: RegularFileProperty;

  @Input
  protected get dependencies(): Promise<unknown> {
    return tabulate(this.project, { withChecksums: false, runtimeOnly: false });
  }

  @TaskAction
  protected async write(): Promise<void> {
    const table = this.inputs.properties.dependencies as DependencyTable;
    await writePage(this, this.reportFile.get(), 'dependencies', { title: this.title.get(), ...table });
  }
}
