import {
  DefaultTask,
  type FileCollection,
  InputFiles,
  type Provider,
  TaskAction,
  type TaskProvider,
} from '@treadle/core';
import { type Repository, upload } from '@treadle/maven';
import { checkFiles, type PublishedFile } from '../publication/artifacts.ts';
import type { Publication } from '../publication/publication.ts';
import type { SignPublication } from '../signing/sign-publication.ts';

/** Sends the publication to one repository. */
export class PublishToRepository extends DefaultTask {
  publication!: Publication;
  signTask!: TaskProvider<SignPublication>;
  /** Left out for Maven's local repository. */
  repository: Provider<Required<Repository>> | undefined;

  @InputFiles
  protected get files(): FileCollection {
    const { project, publication } = this;
    const signatures = publication.settings.signing.enabled.map((isEnabled) => (isEnabled ? this.signTask : []));
    return project.files(publication.collectionOf('artifacts'), signatures);
  }

  @TaskAction
  protected async publish(): Promise<void> {
    const { project, publication } = this;
    const repository = this.repository?.get();
    const { coordinates } = publication;
    publication.checkIsUnique();
    const destination = await upload(project, {
      module: coordinates,
      files: await this.#filesToSend(),
      repository,
      onProgress: (message) => this.reportProgress({ message }),
    });
    this.logger.lifecycle(`Published ${Object.values(coordinates).join(':')} to ${destination}`);
  }

  async #filesToSend(): Promise<PublishedFile[]> {
    const { publication } = this;
    const files = await publication.files('artifacts');
    if (!publication.settings.signing.enabled.get()) return files;
    const signed = files.flatMap((file) => [file, this.signTask.get().signatureOf(file)]);
    await checkFiles(this.project, publication.coordinates, signed);
    return signed;
  }
}
