import {
  BuildError,
  CacheableTask,
  DefaultTask,
  Input,
  Option,
  OutputFile,
  type RegularFileProperty,
  TaskAction,
} from '@treadle/core';
import type { DependencyTable } from '../pages/data.ts';
import { tabulate } from './tabulate.ts';

/** Writes the dependencies as CycloneDX 1.6 JSON. The same dependencies give the same bytes. */
@CacheableTask
export class Sbom extends DefaultTask {
  /** Leaves out what is needed only to build or to test. Default: that is listed, with the scope `excluded`. */
  @Option({ type: 'boolean', description: 'Leaves out what is needed only to build or to test.' })
  @Input
  readonly runtimeOnly = this.project.objects.property<boolean>().convention(false);
  /** Default: `build/reports/sbom/bom.json`. */
  @OutputFile readonly outputFile!: RegularFileProperty;

  @Input
  protected get dependencies(): Promise<unknown> {
    return tabulate(this.project, { withChecksums: true, runtimeOnly: this.runtimeOnly.get() });
  }

  @TaskAction
  protected async write(): Promise<void> {
    const { project } = this;
    const table = this.inputs.properties.dependencies as DependencyTable;
    const failure = table.nodes.find((node) => node.failure)?.failure;
    if (failure) {
      throw new BuildError({
        code: 'incomplete-sbom',
        message: 'The bill of materials would be incomplete, because a dependency cannot be resolved.',
        detail: failure,
        hint: "The page that 'dependencyReport' writes shows what needs it.",
      });
    }
    const { cycloneDx } = await import('./cyclonedx.ts');
    const version = project.version.get();
    const whole = {
      group: project.group.get() || undefined,
      name: project.name,
      version: version === 'unspecified' ? undefined : version,
    };
    const file = this.outputFile.get();
    await file.writeText(`${JSON.stringify(cycloneDx(whole, table), undefined, 2)}\n`);
    this.logger.lifecycle(`Bill of materials: ${file.path}`);
  }
}
