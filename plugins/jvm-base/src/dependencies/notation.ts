import { randomUUID } from 'node:crypto';
import {
  BuildError,
  captureOrigin,
  type FileCollection,
  type FileSource,
  type Origin,
  type Project,
} from '@treadle/core';
import {
  type Dependency,
  type Exclusion,
  type ModuleDependency,
  type ModuleNotation,
  moduleKey,
  modulesOf,
  parseExclusion,
  parseNotation,
  type Usage,
  type VersionRequest,
} from '@treadle/maven';
import { findComponent, findTestJar } from './components.ts';
import { type DeclaredDependency, moduleTarget } from './declared-dependency.ts';

/** A module, a project path such as `':lib'`, files, or what one of the functions below returns. */
export type DependencyNotation = ModuleNotation | FileCollection | RefinedDependency;

// Shared by name, since projects may use different copies of the plugin.
const REFINEMENT = Symbol.for('treadle.dependency-refinement');

/** A dependency with a role or exclusions. */
export interface RefinedDependency {
  readonly [REFINEMENT]: Refinement & { readonly notation: ModuleNotation };
}

interface Refinement extends Partial<Pick<ModuleDependency, 'kind' | 'isEnforced' | 'endorsesStrictVersions'>> {
  readonly exclusions?: readonly Exclusion[];
  readonly isTestJar?: boolean;
}

/** A BOM, or a project with `javaPlatform`. It supplies versions for other dependencies, which may still raise them. */
export function platform(notation: ModuleNotation): RefinedDependency {
  return { [REFINEMENT]: { notation, kind: 'platform', endorsesStrictVersions: true } };
}

/** A BOM whose versions win, even over higher ones. */
export function enforcedPlatform(notation: ModuleNotation): RefinedDependency {
  return { [REFINEMENT]: { notation, kind: 'platform', isEnforced: true } };
}

/** A version for a module that counts only if something else depends on that module. */
export function constraint(notation: ModuleNotation): RefinedDependency {
  return { [REFINEMENT]: { notation, kind: 'constraint' } };
}

/** A module or project without some of its dependencies, each given as `'group:name'`, where either part may be `*`. */
export function excluding(notation: ModuleNotation, ...modules: string[]): RefinedDependency {
  return { [REFINEMENT]: { notation, exclusions: modules.map(parseExclusion) } };
}

/** The test classes of a project that calls `withTestJar()`, without the dependencies that `excluded` names. */
export function testJarOf(projectPath: string, ...excluded: string[]): RefinedDependency {
  if (!projectPath.startsWith(':')) {
    throw new BuildError({
      code: 'bad-dependency',
      message: `'${projectPath}' is not the path of a project.`,
      hint: "Write a path such as ':lib'. A module's test jar is 'group:name:version:tests'.",
    });
  }
  return { [REFINEMENT]: { notation: projectPath, isTestJar: true, exclusions: excluded.map(parseExclusion) } };
}

/** A dependency as declared. What it stands for depends on whether it is compiled against or run with. */
export interface Declared {
  readonly description: DeclaredDependency;
  toResolve(usage: Usage): Dependency;
}

export function declare(project: Project, given: DependencyNotation): Declared[] {
  const origin = captureOrigin();
  const isCatalogEntry = modulesOf(given) !== undefined;
  const refined = isCatalogEntry ? undefined : (given as Partial<RefinedDependency> | undefined)?.[REFINEMENT];
  const { notation = given, ...refinement } = refined ?? {};

  const onModule = (module: ModuleDependency): Declared => {
    const dependency = { ...module, ...refinement, origin };
    return { description: describe(moduleTarget(module), dependency, origin), toResolve: () => dependency };
  };

  const modules = modulesOf(notation);
  if (modules) return modules.map(onModule);
  if (typeof notation === 'string') {
    const isProject = notation.startsWith(':');
    return [isProject ? onProject(project, notation, refinement, origin) : onModule(parseNotation(notation))];
  }
  if (typeof notation !== 'object' || notation === null || refined) {
    throw new BuildError({
      code: 'bad-dependency',
      message: `${typeof notation === 'object' ? 'That' : String(notation)} is not a dependency.`,
      hint: "Give 'group:name:version', a project path such as ':lib', platform(…) or project.files(…).",
    });
  }
  const dependency = anonymous(project.files(notation as FileCollection));
  return [{ description: describe({ type: 'files' }, {}, origin), toResolve: () => dependency }];
}

/** The modules that a configuration is told to force, each by `group:name`. */
export function parseForced(notation: ModuleNotation): [module: string, version: VersionRequest][] {
  return (modulesOf(notation) ?? [parseNotation(notation as string)]).map((module) => {
    if (module.version ?? module.preferred) return [moduleKey(module), module];
    throw new BuildError({
      code: 'bad-dependency',
      message: `'${moduleKey(module)}' cannot be forced, because it has no version.`,
    });
  });
}

/** The `group:name` of the modules that a configuration is told to prefer. */
export function parsePreferred(notation: ModuleNotation): string[] {
  const modules = modulesOf(notation);
  if (modules) return modules.map(moduleKey);
  if (typeof notation === 'string' && /^[\w.-]+:[\w.-]+$/.test(notation)) return [notation];
  throw new BuildError({
    code: 'bad-dependency',
    message: `${typeof notation === 'string' ? `'${notation}'` : 'That'} cannot be preferred.`,
    hint: "Write 'group:name', without a version, or give an entry of the version catalog.",
  });
}

function onProject(project: Project, path: string, refinement: Refinement, origin: Origin): Declared {
  const { kind = 'library', exclusions = [], isEnforced, endorsesStrictVersions, isTestJar } = refinement;
  const toResolve = (usage: Usage): Dependency => {
    const component = (isTestJar ? findTestJar : findComponent)(project, path, origin);
    // Within the build a project has only one version, so a constraint matters only once it is published.
    if (kind === 'constraint') return anonymous([]);
    if (component.kind !== kind) {
      throw new BuildError({
        code: 'bad-dependency',
        message: `Project '${project.path}' uses '${path}' as a ${kind}, but it is a ${component.kind}.`,
        location: origin,
        hint: kind === 'library' ? `Write platform('${path}').` : `Write '${path}' alone.`,
      });
    }
    return {
      kind: 'local',
      id: `${isTestJar ? 'test jar of ' : ''}project '${path}'`,
      projectPath: isTestJar ? undefined : path,
      files: component.files(usage),
      dependencies: () => component.dependencies(usage),
      exclusions: [...exclusions, ...component.exclusions(usage)],
      isEnforced,
      endorsesStrictVersions,
    };
  };
  // A test jar is not published, and must not pass for the project's own jar.
  return {
    description: describe(isTestJar ? { type: 'files' } : { type: 'project', path }, refinement, origin),
    toResolve,
  };
}

function anonymous(files: FileSource): Dependency {
  return { kind: 'local', id: randomUUID(), isAnonymous: true, files, dependencies: () => [] };
}

function describe(target: DeclaredDependency['target'], refinement: Refinement, origin: Origin): DeclaredDependency {
  const { kind = 'library', isEnforced = false, exclusions = [] } = refinement;
  return { kind, target, isEnforced, exclusions, origin };
}
