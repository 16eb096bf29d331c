import { BuildError } from '@treadle/core';
import type { ModuleDependency, Usage } from '@treadle/maven';
import type { DeclaredDependency } from '@treadle/plugin-jvm-base';
import { type Publication, publicationsOf } from './publication.ts';

/** A dependency as others will see it: a project has become its module. It is plain data, so it can be an input. */
export type PublishedDependency = Pick<
  ModuleDependency,
  'kind' | 'group' | 'name' | 'version' | 'isStrict' | 'preferred' | 'rejected' | 'artifact' | 'exclusions'
>;

export async function publishedDependencies(publication: Publication, usage: Usage): Promise<PublishedDependency[]> {
  const { component, settings } = publication;
  if (!component) return [];
  const published: PublishedDependency[] = [];
  for (const declared of component.dependencies(usage)) {
    const { kind, target, exclusions } = declared;
    if (target.type === 'project')
      published.push({ kind, ...moduleOf(publication, target.path, declared), exclusions });
    if (target.type !== 'module') continue;

    const { type: _type, ...module } = target;
    const asDeclared = { kind, ...module, exclusions };
    if (settings.resolvedVersions.get()) {
      const version = await component.resolvedVersion(module);
      published.push(version ? { ...asDeclared, version, preferred: undefined } : asDeclared);
    } else if (kind !== 'constraint' && !module.version && !module.preferred) {
      // What supplies its version here may not be published. A preference yields to whatever is.
      published.push({ ...asDeclared, preferred: await component.resolvedVersion(module) });
    } else {
      published.push(asDeclared);
    }
  }
  return [...new Map(published.map((dependency) => [JSON.stringify(dependency), dependency])).values()];
}

/** What the project declares, but no metadata can say. */
export function lossesOf({ component }: Publication): string[] {
  const losses = (component?.dependencies('runtime') ?? []).flatMap(({ target, isEnforced }) => {
    if (target.type === 'files') return 'A dependency on files cannot be published, so users will lack those files.';
    const name = target.type === 'project' ? `'${target.path}'` : `${target.group}:${target.name}`;
    return isEnforced ? `${name} is published as a plain platform, since enforcing it would overrule your users.` : [];
  });
  return [...new Set(losses)];
}

function moduleOf({ project }: Publication, path: string, { origin }: DeclaredDependency): Publication['coordinates'] {
  const other = publicationsOf(project).get(path);
  if (other) return other.coordinates;
  throw new BuildError({
    code: 'bad-publication',
    message: `Project '${project.path}' cannot be published, because it depends on '${path}', which is not.`,
    detail: 'Its users would not find that dependency.',
    location: origin,
    hint: `Apply mavenPublish in '${path}' too. If its classes are in this project's jar, declare it as compileOnly.`,
  });
}
