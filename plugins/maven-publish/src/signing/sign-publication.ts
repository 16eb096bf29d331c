import {
  DefaultTask,
  type DirectoryProperty,
  type FileCollection,
  InputFiles,
  OutputDirectory,
  type ServiceDefinition,
  TaskAction,
} from '@treadle/core';
import { fileNameOf, type PublishedFile } from '../publication/artifacts.ts';
import type { Publication } from '../publication/publication.ts';
import { signFiles } from './gpg.ts';

/** One at a time, so that the agent asks for a passphrase only once. */
const GPG: ServiceDefinition<unknown> = { id: 'treadle.gpg', maxParallelUsages: 1, create: () => ({}) };

/** Signs each file of the publication. The key and the passphrase are no inputs, so nothing of them is stored. */
export class SignPublication extends DefaultTask {
  publication!: Publication;
  @OutputDirectory readonly destinationDirectory!: DirectoryProperty;

  constructor() {
    super();
    this.usesService(GPG);
    // The key ring may have changed.
    this.outputs.upToDateWhen(() => false);
  }

  @InputFiles
  protected get files(): FileCollection {
    return this.publication.collectionOf('artifacts');
  }

  signatureOf(file: PublishedFile): PublishedFile {
    const signature = { ...file, extension: `${file.extension}.asc` };
    const { path } = this.destinationDirectory.get().file(fileNameOf(this.publication.coordinates, signature));
    return { ...signature, path };
  }

  @TaskAction
  protected async sign(): Promise<void> {
    const files = await this.publication.files('artifacts');
    const signatures = new Map(files.map((file) => [this.signatureOf(file).path, file.path]));
    await signFiles(this.project, this.publication.settings.signing, signatures);
  }
}
