import { artifactOf } from '@treadle/maven/host';
import { type Code, call, quoted } from '../../scripts/code.ts';
import type { CatalogWriter } from './catalog.ts';
import { type Entry, isInCatalog, isTestJar, type Plan, SCOPES, type Scope } from './plan.ts';

const AS_IN_MAVEN = 'This keeps the class paths as Maven had them, where Treadle would choose otherwise.';

/** Puts a plan into its project's script. */
export function declareDependencies({ module, entries, forced, excluded }: Plan, catalog: CatalogWriter): void {
  const [declare, adjust] = [module.script.in('dependencies'), module.script.in('class paths')];
  const notationsIn = (scope: Scope, isAdded = false): Code[] =>
    entries
      .filter((entry) => entry.scope === scope && !!entry.isAdded === isAdded)
      .map((one) => notationOf(one, catalog));

  for (const scope of SCOPES) {
    for (const notation of notationsIn(scope)) declare(`java.dependencies.${scope}`, [notation], { kind: 'item' });
  }

  const extend = (name: string, scope: Scope, comment: string): void => {
    if (!entries.some((entry) => entry.scope === scope)) return;
    const args = [`java.configurations.${scope}`];
    adjust(`java.configurations.${name}.extendsFrom`, args, { kind: 'harmless', comment });
  };
  extend('testImplementation', 'compileOnly', 'As in Maven, tests see what is provided or optional.');
  extend('testCompileOnly', 'runtimeOnly', 'As in Maven, tests compile against what is needed at run time.');

  const rule = { kind: 'item', comment: AS_IN_MAVEN } as const;
  for (const [key, version] of forced)
    adjust('java.configurations.implementation.force', [quoted(`${key}:${version}`)], rule);
  for (const [name, keys] of Object.entries(excluded))
    for (const key of keys) adjust(`java.configurations.${name}.exclude`, [quoted(key)], rule);
  for (const scope of SCOPES)
    for (const notation of notationsIn(scope, true)) adjust(`java.dependencies.${scope}`, [notation], rule);
}

function notationOf(entry: Entry, catalog: CatalogWriter): Code {
  const { dependency, project, file, isPlatform } = entry;
  if (file) return `project.files(${quoted(file)})`;
  const { group, name, version, exclusions } = dependency;
  const excluded = exclusions
    .map((one) => `${one.group || '*'}:${one.name || '*'}`)
    // Maven only warns of one that can match nothing.
    .filter((text) => /^([\w.-]+|\*):([\w.-]+|\*)$/.test(text))
    .map(quoted);
  if (project && isTestJar(dependency)) return call('testJarOf', [quoted(project.path), ...excluded]);
  const notation = isInCatalog(entry)
    ? catalog.accessorOf(entry)
    : quoted(project?.path ?? [group, name, version, artifactOf(dependency)?.classifier].join(':'));
  if (isPlatform) return `platform(${notation})`;
  return excluded.length > 0 ? call('excluding', [notation, ...excluded]) : notation;
}
