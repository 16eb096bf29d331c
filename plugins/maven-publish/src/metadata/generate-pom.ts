import { DefaultTask, Input, OutputFile, type RegularFileProperty, TaskAction } from '@treadle/core';
import { lossesOf } from '../publication/dependencies.ts';
import type { Publication } from '../publication/publication.ts';
import { type PomDependencies, pomDependencies } from './pom-dependencies.ts';
import { pomDetails } from './pom-details.ts';
import { type Elements, pomXml } from './xml.ts';

/** Gradle and Treadle look for the module metadata only if the POM has this. */
const MARKER = 'do_not_remove: published-with-gradle-metadata';

/** Writes the POM. */
export class GeneratePom extends DefaultTask {
  publication!: Publication;
  @OutputFile readonly destination!: RegularFileProperty;

  @Input
  protected get identity(): Promise<Elements> {
    const { group, name, version } = this.publication.coordinates;
    return this.publication.packaging().then((packaging) => ({ groupId: group, artifactId: name, version, packaging }));
  }

  @Input
  protected get details(): Elements {
    return pomDetails(this.publication.settings.pom);
  }

  @Input
  protected get dependencies(): Promise<PomDependencies> {
    return pomDependencies(this.publication);
  }

  @Input
  protected get losses(): string[] {
    return lossesOf(this.publication);
  }

  @Input
  protected get hasModuleMetadata(): boolean {
    return this.publication.hasModuleMetadata;
  }

  @TaskAction
  protected async generate(): Promise<void> {
    const { managed, dependencies, warnings } = await this.dependencies;
    for (const warning of [...this.losses, ...warnings]) this.logger.warn(warning);
    const elements = {
      modelVersion: '4.0.0',
      ...(await this.identity),
      ...this.details,
      dependencyManagement: { dependencies: { dependency: managed } },
      dependencies: { dependency: dependencies },
    };
    await this.destination.get().writeText(await pomXml(elements, this.hasModuleMetadata ? MARKER : undefined));
  }
}
