import type { Project } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { moduleKey, type PomDependency, RepositoryClient, Unresolvable, VersionConflict } from '@treadle/maven/host';
import { findModule, type Module } from '../model/module.ts';
import { languageLevelOf } from '../translate/compiler.ts';
import { type ClassPath, classPathsOf, idOfNode, idOfProject, type Node } from './class-paths.ts';
import { isTestJar, type Plan, scopeOf } from './plan.ts';

type ClassPaths = Record<ClassPath, Map<string, Node>>;
/** Maven's choices, by `idOfNode`. */
type Wanted = ReadonlyMap<string, { readonly dependency: PomDependency; readonly project?: Module }>;

/** Whether Maven has a dependency on a class path. What is optional is left out at run time, as it is for dependents. */
const IS_ON: Readonly<Record<Exclude<ClassPath, 'testCompile'>, (dependency: PomDependency) => boolean>> = {
  compile: ({ scope }) => scope === 'compile' || scope === 'provided',
  runtime: ({ scope, optional }) => !optional && (scope === 'compile' || scope === 'runtime'),
  testRuntime: () => true,
};

/**
 * Maven takes the nearest version and Treadle the highest, and their exclusions and scopes spread differently. So each
 * project is resolved both ways, and gets the fewest rules that give it Maven's class paths.
 */
export async function alignWithMaven(project: Project, plans: ReadonlyMap<Module, Plan>, jdk: number): Promise<void> {
  const modules = [...plans.keys()];
  const done = new Set<Module>();

  async function align(module: Module): Promise<void> {
    if (done.has(module)) return;
    done.add(module);
    const { resolved, unresolved } = module.pom;
    // A project's rules reach those that depend on it.
    for (const { dependency } of resolved ?? []) await align(findModule(modules, dependency) ?? module);
    if (!resolved) {
      module.leaveOut(`Maven's choice of versions, and processors on the class path. ${unresolved}.`);
      return;
    }
    const plan = plans.get(module) as Plan;
    const wanted: Wanted = new Map(
      resolved.map(({ dependency }) => {
        const own = findModule(modules, dependency);
        return [own ? idOfProject(own, dependency) : moduleKey(dependency), { dependency, project: own }];
      }),
    );
    const source = new RepositoryClient(project, module.repositories, () => jdkOf(project));
    const releases = {
      main: languageLevelOf(module, 'compile', jdk).release,
      test: languageLevelOf(module, 'testCompile', jdk).release,
    };
    for (;;) {
      const paths = await classPathsOf(plan, plans, source, releases);
      if (forceOne(plan, paths, wanted) || excludeOne(plan, paths, wanted) || addOne(plan, paths, wanted)) continue;
      return listRest(module, paths, wanted);
    }
  }
  for (const module of modules) await align(module);
}

/** The nearest difference comes first, since those below it may only follow from it. */
function forceOne({ forced }: Plan, paths: ClassPaths, wanted: Wanted): boolean {
  for (const [
    id,
    {
      dependency: { version = '' },
    },
  ] of wanted) {
    const differs = ({ dependency, module, failure }: Node): boolean =>
      dependency.kind !== 'local' && (module?.version !== version || failure instanceof VersionConflict);
    if (forced.has(id) || !Object.values(paths).some((nodes) => nodes.has(id) && differs(nodes.get(id) as Node)))
      continue;
    forced.set(id, version);
    return true;
  }
  return false;
}

function excludeOne({ excluded }: Plan, paths: ClassPaths, wanted: Wanted): boolean {
  for (const name of ['testRuntime', 'compile', 'runtime'] as const) {
    for (const [id, node] of paths[name]) {
      const theirs = wanted.get(id)?.dependency;
      // Maven lists only the new name of a module that has moved, and Treadle both. The old one has no files.
      if (node.dependency.kind === 'local' || node.variant?.files.length === 0) continue;
      // What the project calls optional, another of its libraries may still need.
      if (theirs && (IS_ON[name]({ ...theirs, optional: false }) || theirs.scope === 'system')) continue;
      const list = excluded[theirs && name !== 'testRuntime' ? (`${name}Classpath` as const) : 'implementation'];
      if (list.includes(id)) continue;
      list.push(id);
      return true;
    }
  }
  return false;
}

function addOne({ entries }: Plan, paths: ClassPaths, wanted: Wanted): boolean {
  for (const [id, { dependency, project }] of wanted) {
    const isBuilt = !project || !dependency.classifier || isTestJar(dependency);
    if (dependency.type !== 'jar' || dependency.scope === 'system' || !isBuilt) continue;
    const isMissing = (name: keyof typeof IS_ON, compile?: ClassPath): boolean =>
      IS_ON[name](dependency) &&
      !paths[name].has(id) &&
      !(compile && isOnlyForCompiling(paths[compile].get(id), paths[name]));
    if (!isMissing('compile') && !isMissing('runtime', 'compile') && !isMissing('testRuntime', 'testCompile')) continue;
    if (entries.some((entry) => entry.isAdded && entry.dependency === dependency)) continue;
    entries.push({ scope: scopeOf(dependency), dependency, project, isAdded: true });
    return true;
  }
  return false;
}

/** A POM cannot say that a library needs another only to compile against. Its Gradle metadata can, and is believed. */
function isOnlyForCompiling(node: Node | undefined, runtime: ReadonlyMap<string, Node>): boolean {
  if (!node?.parent || node.parent.dependency.kind === 'local') return false;
  const running = runtime.get(idOfNode(node.parent));
  if (!running) return isOnlyForCompiling(node.parent, runtime);
  return !running.variant?.dependencies.some((one) => one.kind === 'library' && moduleKey(one) === idOfNode(node));
}

function listRest(module: Module, paths: ClassPaths, wanted: Wanted): void {
  for (const [id, { dependency, failure }] of [...paths.compile, ...paths.testRuntime]) {
    if (failure instanceof Unresolvable)
      module.leaveOut(`The build will fail. ${failure.message} ${failure.hint ?? ''}`);
    else if (failure) throw failure;
    else if (dependency.kind === 'local' && !wanted.has(id)) module.leaveOut(`The exclusion of ${id}.`);
  }
}
