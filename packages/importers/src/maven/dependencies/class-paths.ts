import {
  type Dependency,
  type GraphNode,
  type ModuleDependency,
  type ModuleSource,
  moduleKey,
  parseExclusion,
  settle,
  toDependency,
  type Usage,
} from '@treadle/maven/host';
import type { Module } from '../model/module.ts';
import { type Entry, isTestJar, type Plan, type Scope } from './plan.ts';

export type Node = GraphNode<undefined>;
export type ClassPath = 'compile' | 'runtime' | 'testCompile' | 'testRuntime';

const FOR_TESTS: readonly Scope[] = ['testImplementation', 'compileOnly', 'api', 'runtimeOnly'];
const MEMBERS: Readonly<Record<ClassPath, readonly Scope[]>> = {
  compile: ['compileOnly', 'api'],
  runtime: ['api', 'runtimeOnly'],
  testCompile: FOR_TESTS,
  testRuntime: FOR_TESTS,
};

export function idOfProject({ path }: Module, dependency: Entry['dependency']): string {
  return `${isTestJar(dependency) ? 'the test jar of ' : ''}project '${path}'`;
}

export function idOfNode({ dependency }: Node): string {
  return dependency.kind === 'local' ? dependency.id : moduleKey(dependency);
}

/** Works out the class paths that the Java plugin will make of the plans, each by `idOfNode`. */
export async function classPathsOf(
  plan: Plan,
  plans: ReadonlyMap<Module, Plan>,
  source: ModuleSource,
  releases: Readonly<Record<'main' | 'test', number>>,
): Promise<Record<ClassPath, Map<string, Node>>> {
  function dependenciesOf({ entries }: Plan, scopes: readonly Scope[], usage: Usage): Dependency<undefined>[] {
    return entries
      .filter(({ scope, file }) => scopes.includes(scope) && !file)
      .map((entry) => {
        const module = toDependency(entry.dependency);
        const target = entry.project && plans.get(entry.project);
        if (!target) return published(module, entry);
        const exported =
          usage === 'api' ? [] : [...target.excluded.implementation, ...target.excluded.runtimeClasspath];
        return {
          kind: 'local',
          id: idOfProject(target.module, entry.dependency),
          files: undefined,
          exclusions: [...(module.exclusions ?? []), ...exported.map(parseExclusion)],
          dependencies: () => dependenciesOf(target, usage === 'api' ? ['api'] : MEMBERS.runtime, usage),
        };
      });
  }

  async function nodesOf(name: ClassPath, usage: Usage, excluded: readonly string[] = []): Promise<Map<string, Node>> {
    const request = {
      name: `the ${name} class path`,
      usage,
      dependencies: dependenciesOf(plan, MEMBERS[name], usage),
      exclusions: [...plan.excluded.implementation, ...excluded].map(parseExclusion),
      forced: new Map([...plan.forced].map(([key, version]) => [key, { version }])),
      javaVersion: async () => releases[name.startsWith('test') ? 'test' : 'main'],
    };
    const nodes = (await settle(request, source)).nodes.filter(({ dependency }) => dependency.kind !== 'platform');
    return new Map(nodes.map((node) => [idOfNode(node), node]));
  }

  return {
    compile: await nodesOf('compile', 'api', plan.excluded.compileClasspath),
    runtime: await nodesOf('runtime', 'runtime', plan.excluded.runtimeClasspath),
    testCompile: await nodesOf('testCompile', 'api'),
    testRuntime: await nodesOf('testRuntime', 'runtime'),
  };
}

function published(module: ModuleDependency, { isPlatform, bom }: Entry): ModuleDependency {
  if (isPlatform) return { ...module, kind: 'platform', endorsesStrictVersions: true };
  return bom ? { ...module, version: undefined } : module;
}
