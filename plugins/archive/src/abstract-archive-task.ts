import { Internal, type Lazy, OutputFile, type Property, type RegularFileProperty } from '@treadle/core';
import { AbstractCopyTask } from '@treadle/plugin-base';

/** What `Zip`, `Tar` and `Jar` have in common. The same files always give the same bytes. */
export abstract class AbstractArchiveTask extends AbstractCopyTask {
  /** Default: `build/distributions`, or `build/libs` for a jar. */
  @Internal readonly destinationDirectory = this.project.objects.directoryProperty();
  /** Default: `base-appendix-version-classifier.extension`, without the parts that are empty. */
  @Internal readonly archiveFileName!: Property<string>;
  /** Default: the project's name. */
  @Internal readonly archiveBaseName!: Property<string>;
  @Internal readonly archiveAppendix!: Property<string>;
  /** Default: the project's version, if it has one. */
  @Internal readonly archiveVersion!: Property<string>;
  @Internal readonly archiveClassifier!: Property<string>;
  @Internal readonly archiveExtension!: Property<string>;
  /** Default: `archiveFileName` in `destinationDirectory`. */
  @OutputFile readonly archiveFile!: RegularFileProperty;

  constructor() {
    super();
    const { project } = this;
    this.destinationDirectory.convention(project.layout.buildDirectory.dir('distributions'));
    this.archiveBaseName.convention(project.name);
    this.archiveVersion.convention(project.version.map((version) => (version === 'unspecified' ? undefined : version)));
    this.archiveFileName.convention(project.providers.of(() => this.#defaultFileName()));
    this.archiveFile.convention(this.destinationDirectory.file(this.archiveFileName));
  }

  /** Puts everything in a folder inside the archive. */
  into(folder: Lazy<string>): this {
    this.spec.forAll({ into: folder });
    return this;
  }

  #defaultFileName(): string {
    const parts = [this.archiveBaseName, this.archiveAppendix, this.archiveVersion, this.archiveClassifier];
    const stem = parts.map((part) => part.orUndefined()).filter(Boolean);
    return [stem.join('-'), this.archiveExtension.orUndefined()].filter(Boolean).join('.');
  }
}
