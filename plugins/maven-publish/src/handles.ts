import type { FileSource, TaskProvider } from '@treadle/core';
import type { PublicationSettings } from './publication/settings.ts';
import type { PublishingRepositories } from './upload/repositories.ts';

/** What applying `mavenPublish` returns. */
export interface MavenPublishHandles extends PublicationSettings {
  readonly tasks: {
    readonly publish: TaskProvider;
    readonly publishToMavenLocal: TaskProvider;
    readonly generatePom: TaskProvider;
    readonly generateModuleMetadata: TaskProvider;
    readonly signPublication: TaskProvider;
    readonly checkPublication: TaskProvider;
  };
  readonly repositories: PublishingRepositories;
  /** Publishes one more file. An archive task supplies its own classifier and extension, and any other file its ending. */
  artifact(file: FileSource, options?: { readonly classifier?: string; readonly extension?: string }): void;
}
