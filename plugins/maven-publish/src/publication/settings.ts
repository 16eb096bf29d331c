import type { Project, Property } from '@treadle/core';
import { createPom, type MavenPom } from './maven-pom.ts';
import { createSigning, type Signing } from './signing.ts';

/** What a script can say about the module that it publishes. */
export interface PublicationSettings {
  /** Default: the project's group. */
  readonly groupId: Property<string>;
  /** Default: the project's name. */
  readonly artifactId: Property<string>;
  /** Default: the project's version. */
  readonly version: Property<string>;
  readonly pom: MavenPom;
  readonly signing: Signing;
  /** Whether a library's sources are published. Default: `true`. */
  readonly sources: Property<boolean>;
  /** Whether a library's javadoc is published. Default: `true`. */
  readonly javadoc: Property<boolean>;
  /** Whether Gradle Module Metadata is published. Default: `true`. */
  readonly moduleMetadata: Property<boolean>;
  /** Whether dependencies are published at the versions that the project runs with, not as declared. Default: `false`. */
  readonly resolvedVersions: Property<boolean>;
}

export function createSettings(project: Project): PublicationSettings {
  const { objects } = project;
  const flag = (value: boolean): Property<boolean> => objects.property<boolean>().convention(value);
  return {
    groupId: objects.property<string>('the groupId').convention(project.group),
    artifactId: objects.property<string>('the artifactId').convention(project.name),
    version: objects.property<string>('the published version').convention(project.version),
    pom: createPom(project),
    signing: createSigning(project),
    sources: flag(true),
    javadoc: flag(true),
    moduleMetadata: flag(true),
    resolvedVersions: flag(false),
  };
}
