import { DefaultTask, Input, OutputFile, type RegularFileProperty, TaskAction } from '@treadle/core';
import { lossesOf } from '../publication/dependencies.ts';
import type { Publication } from '../publication/publication.ts';
import { type PomDependencies, pomDependencies } from './pom-dependencies.ts';
import { pomDetails } from './pom-details.ts';
import { type Elements, xmlLines } from './xml.ts';

const NAMESPACE = 'http://maven.apache.org/POM/4.0.0';
const OPENING = [
  '<?xml version="1.0" encoding="UTF-8"?>',
  `<project xmlns="${NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`,
  `    xsi:schemaLocation="${NAMESPACE} https://maven.apache.org/xsd/maven-4.0.0.xsd">`,
];
/** Gradle and Treadle look for the module metadata only if the POM has this. */
const MARKER = '  <!-- do_not_remove: published-with-gradle-metadata -->';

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
    const lines = [...OPENING, ...(this.hasModuleMetadata ? [MARKER] : []), ...xmlLines(elements, '  '), '</project>'];
    await this.destination.get().writeText(`${lines.join('\n')}\n`);
  }
}
