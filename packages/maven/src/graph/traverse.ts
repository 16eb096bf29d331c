import type { Origin } from '@treadle/core';
import {
  type Artifact,
  type Dependency,
  describeModule,
  type Exclusion,
  type LocalDependency,
  type ModuleDependency,
  type ModuleVersion,
  moduleKey,
} from '../coordinates/dependency.ts';
import { commonExclusions, isExcluded } from '../coordinates/exclusions.ts';
import type { Variant } from '../metadata/variant.ts';

/** A component in the graph, as first reached. */
export interface GraphNode<Files> {
  readonly dependency: ModuleDependency | LocalDependency<Files>;
  readonly parent: GraphNode<Files> | undefined;
  /** The files that are asked of a module. `undefined` stands for its usual ones. */
  readonly artifacts: (Artifact | undefined)[];
  module?: ModuleVersion;
  variant?: Variant;
  /** It counts only if this version is still the chosen one in the end. */
  failure?: unknown;
  exclusions: readonly Exclusion[];
  isEnforced: boolean;
  /** Its dependencies and constraints, without the excluded ones. */
  followed: readonly Dependency<Files>[];
}

export interface Traversal<Files> {
  /** The build's own dependencies, without the excluded ones. */
  readonly roots: readonly Dependency<Files>[];
  /** Breadth first. */
  readonly nodes: readonly GraphNode<Files>[];
}

export interface Explorer {
  /** The version to follow, given what has been asked so far. `undefined` if nothing has named one yet. */
  versionOf(module: ModuleDependency, requested: readonly ModuleDependency[]): Promise<string | undefined>;
  /** The dependency to follow instead, which is the same one unless its module has lost to another. */
  substitute(dependency: ModuleDependency): ModuleDependency;
  variantOf(module: ModuleVersion, kind: 'library' | 'platform'): Promise<Variant>;
}

/** Walks the graph once, with one version of each module. The modules of a level are read in parallel. */
export async function traverse<Files>(
  declared: readonly Dependency<Files>[],
  excludedEverywhere: readonly Exclusion[],
  explorer: Explorer,
): Promise<Traversal<Files>> {
  const nodes = new Map<string, GraphNode<Files>>();
  const requested = new Map<string, ModuleDependency[]>();

  /** Returns the node if it is new, or now asks for more than it did: then its dependencies have to be followed. */
  function reach(dependency: Dependency<Files>, parent: GraphNode<Files> | undefined): GraphNode<Files> | undefined {
    if (dependency.kind !== 'local') {
      requested.set(moduleKey(dependency), [...(requested.get(moduleKey(dependency)) ?? []), dependency]);
      if (dependency.kind === 'constraint') return undefined;
    }
    const exclusions = [...(parent?.exclusions ?? excludedEverywhere), ...(dependency.exclusions ?? [])];
    const isEnforced = !!dependency.isEnforced;
    const known = nodes.get(keyOf(dependency));
    const node = known ?? { dependency, parent, artifacts: [], exclusions, isEnforced, followed: [] };
    nodes.set(keyOf(dependency), node);
    if (dependency.kind !== 'local') node.artifacts.push(dependency.artifact);
    if (!known) return node;
    const excludesAsMuch = known.exclusions.every((exclusion) => isExcluded(exclusion, exclusions));
    if (excludesAsMuch && (known.isEnforced || !isEnforced)) return undefined;
    known.exclusions = commonExclusions(known.exclusions, exclusions);
    known.isEnforced ||= isEnforced;
    return known;
  }

  async function dependenciesOf(node: GraphNode<Files>): Promise<readonly Dependency<Files>[]> {
    const { dependency } = node;
    if (dependency.kind === 'local')
      return node.isEnforced ? dependency.dependencies().map(enforce) : dependency.dependencies();
    try {
      const { group, name, kind } = dependency;
      const version =
        node.module?.version ?? (await explorer.versionOf(dependency, requested.get(moduleKey(dependency)) ?? []));
      if (version === undefined) return [];
      node.module = { group, name, version };
      node.variant ??= await explorer.variantOf(node.module, kind as 'library' | 'platform');
      return node.isEnforced ? node.variant.dependencies.map(enforce<Files>) : node.variant.dependencies;
    } catch (failure) {
      node.failure = failure;
      return [];
    }
  }

  const toFollow = (exclusions: readonly Exclusion[], all: readonly Dependency<Files>[]): Dependency<Files>[] =>
    without(exclusions, all).map((next) => (next.kind === 'library' ? explorer.substitute(next) : next));

  const roots = toFollow(excludedEverywhere, declared);
  let level = new Set(roots.flatMap((dependency) => reach(dependency, undefined) ?? []));
  while (level.size > 0) {
    await Promise.all(
      [...level].map(async (node) => {
        node.followed = toFollow(node.exclusions, await dependenciesOf(node));
      }),
    );
    level = new Set([...level].flatMap((node) => node.followed.flatMap((next) => reach(next, node) ?? [])));
  }
  return { roots, nodes: [...nodes.values()] };
}

/** A module may be in the graph twice: as a library and as a platform. */
export function keyOf<Files>(dependency: Dependency<Files>): string {
  return `${dependency.kind} ${dependency.kind === 'local' ? dependency.id : moduleKey(dependency)}`;
}

function without<Files>(
  exclusions: readonly Exclusion[],
  dependencies: readonly Dependency<Files>[],
): Dependency<Files>[] {
  return dependencies.filter((dependency) => dependency.kind === 'local' || !isExcluded(dependency, exclusions));
}

function enforce<Files>(dependency: Dependency<Files>): Dependency<Files> {
  if (dependency.kind === 'platform' || dependency.kind === 'local') return { ...dependency, isEnforced: true };
  return dependency.kind === 'constraint' && dependency.version
    ? { ...dependency, isStrict: true, isEnforced: true }
    : dependency;
}

/** The way from the build to a node, and the last place on it that the build itself declares. */
export function trailOf<Files>(node: GraphNode<Files>): { steps: string[]; origin: Origin | undefined } {
  const steps: string[] = [];
  let origin: Origin | undefined;
  for (let step: GraphNode<Files> | undefined = node; step; step = step.parent) {
    const { dependency, module } = step;
    steps.unshift(dependency.kind === 'local' ? dependency.id : describeModule(module ?? dependency));
    if (dependency.kind !== 'local') origin ??= dependency.origin;
  }
  return { steps, origin };
}
