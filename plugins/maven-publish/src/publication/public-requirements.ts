import { BuildError } from '@treadle/core';
import { describeRequest, moduleKey } from '@treadle/maven';
import { locate } from './artifacts.ts';
import { isSnapshot } from './coordinates.ts';
import { publishedDependencies } from './dependencies.ts';
import type { Publication } from './publication.ts';

/** Fails with all that a public repository such as Maven Central would refuse, before anything is uploaded. */
export async function checkPublicRequirements(publication: Publication): Promise<void> {
  const { project, coordinates, settings } = publication;
  const { pom, signing } = settings;
  const files = await Promise.all(publication.artifacts.map((artifact) => locate(project, artifact)));
  const isPom = (await publication.packaging()) === 'pom';
  const hasJar = (classifier: string): boolean => isPom || files.some((file) => file.classifier === classifier);
  const scm = pom.scm.orUndefined();
  const requirements = {
    'pom.name is not set.': pom.name.orUndefined(),
    'pom.description is not set.': pom.description.orUndefined(),
    'pom.url is not set.': pom.url.orUndefined(),
    'pom.licenses has no licence with a name and a url.': pom.licenses.get().some(({ name, url }) => name && url),
    'pom.developers names nobody.': pom.developers.get().some(({ id, name }) => id || name),
    'pom.scm lacks a url or a connection.': scm?.url && scm.connection,
    'There is no sources jar.': hasJar('sources'),
    'There is no javadoc jar.': hasJar('javadoc'),
    'The files are not signed: set TREADLE_SIGNING_KEY, or signing.enabled.': signing.enabled.get(),
  };
  const faults = Object.entries(requirements).flatMap(([fault, isMet]) => (isMet ? [] : fault));
  for (const dependency of isSnapshot(coordinates.version) ? [] : await publishedDependencies(publication, 'runtime')) {
    if (!isSnapshot(dependency.version ?? dependency.preferred ?? '')) continue;
    faults.push(`It is a release, but needs the snapshot ${moduleKey(dependency)}:${describeRequest(dependency)}.`);
  }
  if (faults.length === 0) return;
  throw new BuildError({
    code: 'incomplete-publication',
    message: `Project '${project.path}' lacks what public repositories require.`,
    detail: faults.join('\n'),
    hint: 'Set these on what project.apply(mavenPublish) returns.',
  });
}
