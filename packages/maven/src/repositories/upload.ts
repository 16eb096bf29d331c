import { fileURLToPath } from 'node:url';
import { BuildError, type Project } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { type Artifact, describeModule, type ModuleVersion } from '../coordinates/dependency.ts';
import { askWorker } from '../worker/ask-worker.ts';
import type { PublicationResult } from '../worker/protocol.ts';
import { mavenLocalOverride, type Repository, settingsFile } from './repository.ts';

/** The files of one module, and where they go. */
export interface Upload {
  readonly module: ModuleVersion;
  /** The POM is one of them. They are sent in this order. */
  readonly files: readonly (Artifact & { readonly path: string })[];
  /** Default: Maven's local repository. */
  readonly repository?: Required<Repository>;
  /** Gets a line about each file that is sent. */
  readonly onProgress?: (message: string) => void;
}

/**
 * Publishes a module as Maven does, with checksums, snapshot numbers and `maven-metadata.xml`, and returns the
 * repository's URL or folder. Credentials are looked up in a JVM, and never reach the build's process.
 */
export async function upload(project: Project, { module, files, repository, onProgress }: Upload): Promise<string> {
  const directory = repository?.url.startsWith('file:') ? fileURLToPath(repository.url) : undefined;
  if (repository && !directory && project.context.offline) {
    const message = `${describeModule(module)} cannot be published to ${repository.url} while the build is offline.`;
    throw new BuildError({ code: 'publish-failed', message, hint: 'Leave out --offline.' });
  }
  const request = {
    files: files.map(({ path, ...file }) => ({ path, coordinates: { ...module, ...file } })),
    repository: repository && { ...repository, directory },
    localRepository: mavenLocalOverride(project),
    settingsFile: settingsFile(),
  };
  const jdk = await jdkOf(project);
  const { destination, failure, warnings } = await askWorker(project, jdk, 'publish', request, onProgress);
  for (const warning of warnings) project.logger.warn(warning);
  if (!failure) return destination as string;
  const hint = repository && !directory ? hintFor(repository, failure) : undefined;
  throw new BuildError({
    code: 'publish-failed',
    message: `Could not publish ${describeModule(module)} to ${repository?.url ?? "Maven's local repository"}.`,
    detail: [failure.file, failure.reason].filter(Boolean).join(': '),
    hint: failure.isDamaged ? 'Mend that file in the repository, or delete it, and publish again.' : hint,
  });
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
