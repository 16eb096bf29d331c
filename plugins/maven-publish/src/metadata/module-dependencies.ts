import type { PublishedDependency } from '../publication/dependencies.ts';

/** The members of a variant in Gradle Module Metadata that list its dependencies. */
export function moduleDependencies(all: readonly PublishedDependency[]): object {
  return {
    dependencies: unlessEmpty(all.filter(({ kind }) => kind !== 'constraint').map(dependencyOf)),
    dependencyConstraints: unlessEmpty(all.filter(({ kind }) => kind === 'constraint').map(constraintOf)),
  };
}

function constraintOf({ group, name, version, isStrict, preferred, rejected = [] }: PublishedDependency): object {
  const request = {
    strictly: isStrict ? version : undefined,
    requires: version,
    prefers: preferred,
    rejects: unlessEmpty(rejected),
  };
  return { group, module: name, version: Object.values(request).some(Boolean) ? request : undefined };
}

function dependencyOf(dependency: PublishedDependency): object {
  const { kind, name, artifact, exclusions = [] } = dependency;
  return {
    ...constraintOf(dependency),
    excludes: unlessEmpty(exclusions.map((exclusion) => ({ group: exclusion.group, module: exclusion.name }))),
    ...(kind === 'platform' && { attributes: { 'org.gradle.category': 'platform' }, endorseStrictVersions: true }),
    thirdPartyCompatibility: artifact && {
      artifactSelector: {
        name,
        type: artifact.extension,
        extension: artifact.extension,
        classifier: artifact.classifier,
      },
    },
  };
}

function unlessEmpty<T>(list: readonly T[]): readonly T[] | undefined {
  return list.length > 0 ? list : undefined;
}
