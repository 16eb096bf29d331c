import { commonExclusions, compareVersions, describeRequest, isFixedVersion, moduleKey } from '@treadle/maven';
import { type PublishedDependency, publishedDependencies } from '../publication/dependencies.ts';
import type { Publication } from '../publication/publication.ts';
import type { Elements } from './xml.ts';

export interface PomDependencies {
  readonly managed: readonly Elements[];
  readonly dependencies: readonly Elements[];
  readonly warnings: readonly string[];
}

/** The declarations of one file of a module. A POM may name it only once. */
type Declarations = [PublishedDependency, ...PublishedDependency[]];

/** Says in Maven's terms as much as they can of the project's dependencies. */
export async function pomDependencies(publication: Publication): Promise<PomDependencies> {
  const exposed = new Set((await publishedDependencies(publication, 'api')).map(keyOf));
  const byKey = new Map<string, Declarations>();
  for (const dependency of await publishedDependencies(publication, 'runtime')) {
    byKey.set(keyOf(dependency), [dependency, ...(byKey.get(keyOf(dependency)) ?? [])]);
  }

  const entries: Record<PublishedDependency['kind'], Elements[]> = { library: [], platform: [], constraint: [] };
  const warnings: string[] = [];
  // Maven's class paths follow the POM, and Gradle writes the API first.
  for (const key of new Set([...exposed, ...byKey.keys()])) {
    const declarations = byKey.get(key);
    if (!declarations) continue;
    const [dependency] = declarations;
    const { kind, group, name, artifact } = dependency;
    const version = declaredVersion(declarations) ?? (await publication.component?.resolvedVersion(dependency));
    if (!version) {
      const asked = `${moduleKey(dependency)}:${describeRequest(dependency) ?? ''}`;
      warnings.push(`The ${kind} ${asked} is left out of the POM, because Maven has no way to say it.`);
      continue;
    }
    const type = artifact?.extension === 'jar' ? undefined : artifact?.extension;
    const module = { groupId: group, artifactId: name, version, type, classifier: artifact?.classifier };
    if (kind === 'constraint') entries.constraint.push(module);
    if (kind === 'platform') entries.platform.push({ ...module, type: 'pom', scope: 'import' });
    if (kind === 'library') {
      const scope = exposed.has(key) ? 'compile' : 'runtime';
      entries.library.push({ ...module, scope, exclusions: { exclusion: exclusionsOf(declarations) } });
    }
  }
  return { managed: [...entries.constraint, ...entries.platform], dependencies: entries.library, warnings };
}

function keyOf({ kind, group, name, artifact }: PublishedDependency): string {
  return [kind, group, name, artifact?.classifier, artifact?.extension ?? 'jar'].join(':');
}

/** The version for all the declarations, if Maven would understand it as it is meant. */
function declaredVersion(declarations: Declarations): string | undefined {
  const required = declarations.flatMap(({ version }) => version ?? []);
  const asked = [...new Set(required.length > 0 ? required : declarations.flatMap(({ preferred }) => preferred ?? []))];
  if (asked.every(isFixedVersion)) return asked.sort(compareVersions).at(-1);

  const [range = '', ...others] = asked;
  // Maven imports a BOM only at a fixed version, and might pick a rejected version from a range.
  const needsFixed = declarations.some(({ kind, rejected = [] }) => kind === 'platform' || rejected.length > 0);
  if (needsFixed || others.length > 0 || !/^[[\](]/.test(range)) return undefined;
  return range.replace(/^\]/, '(').replace(/\[$/, ')').replace(/\s/g, '');
}

/** A module stays if any declaration leaves it in. */
function exclusionsOf(declarations: Declarations): Elements[] {
  const shared = declarations.reduce(
    (all, { exclusions = [] }) => commonExclusions(all, exclusions),
    [{ group: '*', name: '*' }],
  );
  return shared.map(({ group, name }) => ({ groupId: group, artifactId: name }));
}
