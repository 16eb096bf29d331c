import type { PomDependency } from '@treadle/maven/host';
import { artifactOf, moduleKey } from '@treadle/maven/host';
import { findModule, type Module } from '../model/module.ts';
import type { MavenBom } from '../model/poms.ts';
import { processorsOf } from './processors.ts';

export const SCOPES = [
  'api',
  'compileOnly',
  'runtimeOnly',
  'annotationProcessor',
  'testImplementation',
  'testAnnotationProcessor',
] as const;

export type Scope = (typeof SCOPES)[number];

/** One dependency of a project. */
export interface Entry {
  readonly scope: Scope;
  readonly dependency: PomDependency;
  /** Set if it is a module of the build. */
  readonly project?: Module;
  /** Set if it is a plain file. */
  readonly file?: string;
  /** The platform that supplies its version. */
  readonly bom?: MavenBom;
  readonly isPlatform?: boolean;
  /** Whether only Maven's rules bring it, and the POM does not name it. */
  readonly isAdded?: boolean;
}

/** The dependencies of one project, with the rules that make its class paths those of Maven. */
export interface Plan {
  readonly module: Module;
  readonly entries: Entry[];
  /** Versions by `group:name`. */
  readonly forced: Map<string, string>;
  readonly excluded: Record<'implementation' | 'compileClasspath' | 'runtimeClasspath', string[]>;
}

export function isInCatalog({ dependency, project, file }: Entry): boolean {
  return !project && !file && !artifactOf(dependency);
}

export function isTestJar({ type, classifier }: PomDependency): boolean {
  return type === 'test-jar' || classifier === 'tests';
}

/** Maven's `compile` reaches dependents, as `api` does. What is optional does not. */
export function scopeOf({ scope = 'compile', optional }: PomDependency): Scope {
  if (scope === 'test') return 'testImplementation';
  if (scope === 'runtime') return optional ? 'testImplementation' : 'runtimeOnly';
  return optional || scope === 'provided' || scope === 'system' ? 'compileOnly' : 'api';
}

export async function planDependencies(
  modules: readonly Module[],
  all: readonly Module[],
  jdk: number,
): Promise<Map<Module, Plan>> {
  const plans = new Map<Module, Plan>();
  for (const module of modules) {
    const declared = declaredEntries(module, all);
    const entries = [...declared, ...(await processorsOf(module, declared, modules, jdk))];
    const excluded = { implementation: [], compileClasspath: [], runtimeClasspath: [] };
    plans.set(module, { module, entries: [...platformsFor(module, entries), ...entries], forced: new Map(), excluded });
  }
  return plans;
}

function declaredEntries(module: Module, all: readonly Module[]): Entry[] {
  return module.pom.dependencies.flatMap(({ dependency, systemPath, hasOwnVersion, place }): Entry | [] => {
    const [scope, key, artifact] = [scopeOf(dependency), moduleKey(dependency), artifactOf(dependency)];
    const leaveOut = (why: string): [] => {
      module.leaveOut(`The dependency ${key}. ${why}`, place);
      return [];
    };
    if (systemPath?.includes('${')) return leaveOut('Its <systemPath> depends on the machine.');
    if (systemPath) return { scope, dependency, file: module.relative(systemPath) };
    if (artifact && artifact.extension !== 'jar') return leaveOut('It is not a jar, and so on no class path.');

    const project = findModule(all, dependency);
    // What such a module brings is declared in its place, when the class paths are aligned.
    if (project?.pom.packaging === 'pom') return [];
    if (project && artifact && !isTestJar(dependency)) return leaveOut('No task builds a jar with its classifier.');
    if (project || artifact || hasOwnVersion) return { scope, dependency, project };
    return { scope, dependency, bom: module.pom.boms.find(({ versions }) => versions[key] === dependency.version) };
  });
}

/** Each BOM goes where its versions are needed, and no further. */
function platformsFor({ pom }: Module, entries: readonly Entry[]): Entry[] {
  return pom.boms.flatMap((bom) => {
    const scopes = new Set(entries.filter((entry) => entry.bom === bom).map(({ scope }) => scope));
    const isIn = (...some: Scope[]): boolean => some.some((scope) => scopes.has(scope));
    if (isIn('api')) for (const covered of ['compileOnly', 'runtimeOnly'] as const) scopes.delete(covered);
    if (isIn('api', 'compileOnly', 'runtimeOnly')) scopes.delete('testImplementation');
    const dependency = { group: bom.group, name: bom.name, version: bom.version, optional: false, exclusions: [] };
    return [...scopes].map((scope) => ({ scope, dependency, isPlatform: true }));
  });
}
