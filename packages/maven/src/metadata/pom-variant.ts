import { type Artifact, type ModuleDependency, type ModuleVersion, moduleKey } from '../coordinates/dependency.ts';
import type { Pom, PomDependency } from '../worker/protocol.ts';
import type { Variant, Wanted } from './variant.ts';

const JAR_TYPES = new Set(['jar', 'bundle', 'ejb', 'maven-plugin', 'eclipse-plugin', 'pom']);
const CLASSIFIER_OF_TYPE: Readonly<Record<string, string>> = { 'test-jar': 'tests', 'ejb-client': 'client' };

/** Derives a variant from a POM as Gradle does. */
export function pomVariant(module: ModuleVersion, pom: Pom, { kind, usage }: Wanted): Variant {
  const moved = { ...module, ...pom.relocation };
  if (moduleKey(moved) !== moduleKey(module)) {
    return { dependencies: [{ kind, group: moved.group, name: moved.name, version: moved.version }], files: [] };
  }
  const scopes = usage === 'api' ? ['compile'] : ['compile', 'runtime'];
  const isInScope = ({ scope }: PomDependency): boolean => scopes.includes(scope || 'compile');
  if (kind === 'platform') {
    const managed = pom.managed.filter(isInScope);
    return {
      dependencies: managed.map(({ group, name, version }) => ({ kind: 'constraint', group, name, version })),
      files: [],
    };
  }
  return {
    dependencies: pom.dependencies
      .filter((dependency) => isInScope(dependency) && !dependency.optional)
      .map(toDependency),
    files: [{ ...module, extension: pom.packaging === 'aar' ? 'aar' : 'jar', isOptional: pom.packaging === 'pom' }],
  };
}

export function toDependency(dependency: PomDependency): ModuleDependency {
  const { group, name, version } = dependency;
  const exclusions = dependency.exclusions.map((exclusion) => ({
    group: exclusion.group ?? '*',
    name: exclusion.name ?? '*',
  }));
  return { kind: 'library', group, name, version, artifact: artifactOf(dependency), exclusions };
}

export function artifactOf({ type = 'jar', classifier }: PomDependency): Artifact | undefined {
  const implied = CLASSIFIER_OF_TYPE[type];
  if (JAR_TYPES.has(type) && !classifier) return undefined;
  return { classifier: classifier || implied, extension: implied || JAR_TYPES.has(type) ? 'jar' : type };
}
