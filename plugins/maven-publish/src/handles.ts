import type { FileSource, Property, TaskProvider } from '@treadle/core';
import type { MavenPom } from './metadata/maven-pom.ts';
import type { Signing } from './signing/signing.ts';
import type { PublishingRepositories } from './upload/repositories.ts';

/** What applying `mavenPublish` returns. */
export interface MavenPublishHandles {
  readonly tasks: {
    readonly publish: TaskProvider;
    readonly publishToMavenLocal: TaskProvider;
    readonly generatePom: TaskProvider;
    readonly generateModuleMetadata: TaskProvider;
    readonly signPublication: TaskProvider;
    readonly checkPublication: TaskProvider;
  };
  /** Default: the project's group. */
  readonly groupId: Property<string>;
  /** Default: the project's name. */
  readonly artifactId: Property<string>;
  /** Default: the project's version. */
  readonly version: Property<string>;
  readonly pom: MavenPom;
  readonly repositories: PublishingRepositories;
  readonly signing: Signing;
  /** Whether a library's sources are published. Default: `true`. */
  readonly sources: Property<boolean>;
  /** Whether a library's javadoc is published. Default: `true`. */
  readonly javadoc: Property<boolean>;
  /** Whether Gradle Module Metadata is published. Default: `true`. */
  readonly moduleMetadata: Property<boolean>;
  /** Whether dependencies are published at the versions that the project runs with, not as declared. Default: `false`. */
  readonly resolvedVersions: Property<boolean>;
  /** Publishes one more file. An archive task supplies its own classifier and extension, and any other file its ending. */
  artifact(file: FileSource, options?: { readonly classifier?: string; readonly extension?: string }): void;
}
