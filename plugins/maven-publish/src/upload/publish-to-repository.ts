import { fileURLToPath } from 'node:url';
import {
  BuildError,
  DefaultTask,
  type FileCollection,
  InputFiles,
  type Problem,
  type Provider,
  TaskAction,
  type TaskProvider,
} from '@treadle/core';
import { askWorker, jdkOf, type PublicationResult } from '@treadle/jvm';
import { mavenLocalOverride, type Repository, settingsFile } from '@treadle/maven';
import { checkFiles, type PublishedFile } from '../publication/artifacts.ts';
import type { Publication } from '../publication/publication.ts';
import type { SignPublication } from '../signing/sign-publication.ts';

/** Sends the publication to one repository. Credentials are looked up in the worker, and never reach the build. */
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
    const module = Object.values(coordinates).join(':');
    const directory = repository?.url.startsWith('file:') ? fileURLToPath(repository.url) : undefined;
    if (repository && !directory && project.context.offline) {
      const message = `${module} cannot be published to ${repository.url} while the build is offline.`;
      throw new BuildError({ code: 'publish-failed', message, hint: 'Leave out --offline.' });
    }
    publication.checkIsUnique();

    const files = await this.#filesToSend();
    const request = {
      files: files.map(({ path, ...file }) => ({ path, coordinates: { ...coordinates, ...file } })),
      repository: repository && { ...repository, directory },
      localRepository: mavenLocalOverride(project),
      settingsFile: settingsFile(),
    };
    const onProgress = (message: string): void => this.reportProgress({ message });
    const { destination, failure, warnings } = await askWorker(
      project,
      await jdkOf(project),
      'publish',
      request,
      onProgress,
    );
    for (const warning of warnings) this.logger.warn(warning);
    if (failure) throw new BuildError(this.#explain(module, failure));
    this.logger.lifecycle(`Published ${module} to ${destination}`);
  }

  async #filesToSend(): Promise<PublishedFile[]> {
    const { publication } = this;
    const files = await publication.files('artifacts');
    if (!publication.settings.signing.enabled.get()) return files;
    const signed = files.flatMap((file) => [file, this.signTask.get().signatureOf(file)]);
    await checkFiles(this.project, publication.coordinates, signed);
    return signed;
  }

  #explain(module: string, failure: NonNullable<PublicationResult['failure']>): Problem {
    const repository = this.repository?.get();
    const hint = repository?.url.startsWith('http') ? hintFor(repository, failure) : undefined;
    return {
      code: 'publish-failed',
      message: `Could not publish ${module} to ${repository?.url ?? "Maven's local repository"}.`,
      detail: [failure.file, failure.reason].filter(Boolean).join(': '),
      hint: failure.isDamaged ? 'Mend that file in the repository, or delete it, and publish again.' : hint,
    };
  }
}

function hintFor(
  { id }: Repository,
  { status = 0, reason, hadCredentials }: NonNullable<PublicationResult['failure']>,
): string {
  const prefix = `TREADLE_REPOSITORY_${id.toUpperCase().replace(/[^A-Z0-9]/g, '_')}`;
  const places = `${prefix}_USERNAME and ${prefix}_PASSWORD, or the <server> with the id '${id}' in ~/.m2/settings.xml`;
  if ([401, 403].includes(status) && !hadCredentials) return `It has no credentials. Set ${places}.`;
  if (status === 401) return `Check ${places}.`;
  if ([400, 403, 409, 422].includes(status)) {
    return 'A repository may refuse a release that it already has, a snapshot, or a user without the right to publish.';
  }
  if (status >= 300 && status < 400)
    return 'Uploads follow no redirect. Give the URL that the repository has moved to.';
  if (reason.includes('certification path')) {
    return 'Java does not trust its certificate. Add the authority to a trust store, and set JAVA_TOOL_OPTIONS=-Djavax.net.ssl.trustStore=<file>.';
  }
  return "Check the repository's URL, your connection, and the proxies in ~/.m2/settings.xml.";
}
