import type { FileCollection, Project, Property, TaskProvider } from '@treadle/core';
import type { JavaComponent } from '@treadle/plugin-jvm-base';
import { type Artifact, checkFiles, locate, type PublishedFile } from './artifacts.ts';
import { type Coordinates, cannotPublish, checkCoordinates } from './coordinates.ts';
import type { PublicationSettings } from './settings.ts';

/** The published projects of the build, by path. */
export function publicationsOf(project: Project): Map<string, Publication> {
  return project.service({ id: 'treadle.maven-publications', create: () => new Map<string, Publication>() });
}

/** The module that one project publishes. Its members are read only once the scripts have run. */
export class Publication {
  component: JavaComponent | undefined;
  readonly extraArtifacts: Artifact[] = [];
  /** The tasks that verify the project. */
  readonly checks: TaskProvider[] = [];

  constructor(
    readonly project: Project,
    readonly settings: PublicationSettings,
    private readonly metadata: Readonly<Record<'pom' | 'module', TaskProvider>>,
  ) {}

  get coordinates(): Coordinates {
    const { groupId, artifactId, version } = this.settings;
    const textOf = (property: Property<string>): string => String(property.orUndefined() ?? '');
    const own = { group: textOf(groupId), name: textOf(artifactId), version: textOf(version) };
    return checkCoordinates(this.project, own);
  }

  get hasModuleMetadata(): boolean {
    return this.component !== undefined && this.settings.moduleMetadata.get();
  }

  /** The library's own jars. */
  get jars(): Artifact[] {
    const library = this.component?.library;
    if (!library) return [];
    const jar = (source: TaskProvider, classifier: string): Artifact => ({ source, classifier, extension: 'jar' });
    return [
      jar(library.jar, ''),
      ...(this.settings.sources.get() ? [jar(library.sourcesJar(), 'sources')] : []),
      ...(this.settings.javadoc.get() ? [jar(library.javadocJar(), 'javadoc')] : []),
    ];
  }

  /** The POM is last: to those who look, a version is there once its POM is. */
  get artifacts(): Artifact[] {
    const metadata = this.hasModuleMetadata ? (['module', 'pom'] as const) : (['pom'] as const);
    return [
      ...this.jars,
      ...this.extraArtifacts,
      ...metadata.map((extension) => ({ source: this.metadata[extension], extension })),
    ];
  }

  /** As an input, it carries the tasks that write the files. */
  collectionOf(which: 'jars' | 'artifacts'): FileCollection {
    return this.project.files(this.project.providers.of(() => this[which].map(({ source }) => source)));
  }

  async files(which: 'jars' | 'artifacts'): Promise<PublishedFile[]> {
    const files = await Promise.all(this[which].map((artifact) => locate(this.project, artifact)));
    await checkFiles(this.project, this.coordinates, files);
    return files;
  }

  async packaging(): Promise<string> {
    if (this.component) return this.component.library ? 'jar' : 'pom';
    if (this.extraArtifacts.length === 0) {
      const hint = 'Apply jvmBase or javaPlatform to it, or name a file with artifact(…).';
      throw cannotPublish(this.project, 'it has nothing to publish', hint);
    }
    const files = await Promise.all(this.extraArtifacts.map((artifact) => locate(this.project, artifact)));
    return files.find(({ classifier }) => !classifier)?.extension ?? 'pom';
  }

  /** Two projects with the same coordinates would overwrite each other. */
  checkIsUnique(): void {
    const keyOf = ({ settings }: Publication): string =>
      [settings.groupId, settings.artifactId, settings.version].map((part) => part.orUndefined()).join(':');
    const twin = [...publicationsOf(this.project).values()].find(
      (other) => other !== this && keyOf(other) === keyOf(this),
    );
    if (!twin) return;
    const reason = `project '${twin.project.path}' is also ${keyOf(this)}`;
    throw cannotPublish(this.project, reason, 'Give one of them another artifactId.');
  }
}
