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
} from '../dependency.ts';
import type { Variant } from '../metadata/variant.ts';
import { intersect, isExcluded } from './exclusions.ts';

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
}

export interface Traversal<Files> {
  /** Breadth first. */
  readonly nodes: readonly GraphNode<Files>[];
  /** The versions that are asked of each module, by dependencies and by constraints. */
  readonly requested: ReadonlyMap<string, ReadonlySet<string>>;
}

export interface Explorer {
  /** The version to follow, given what has been asked so far. `undefined` if nothing has named one yet. */
  versionOf(module: ModuleDependency, requested: ReadonlySet<string>): Promise<string | undefined>;
  variantOf(module: ModuleVersion, kind: 'library' | 'platform'): Promise<Variant>;
}

/** Walks the graph once, with one version of each module. The modules of a level are read in parallel. */
export async function traverse<Files>(
  roots: readonly Dependency<Files>[],
  explorer: Explorer,
): Promise<Traversal<Files>> {
  const nodes = new Map<string, GraphNode<Files>>();
  const requested = new Map<string, Set<string>>();

  /** Returns the node if it is new, or now excludes less than it did: then its dependencies have to be followed. */
  function reach(dependency: Dependency<Files>, parent: GraphNode<Files> | undefined): GraphNode<Files> | undefined {
    let exclusions = parent?.exclusions ?? [];
    if (dependency.kind !== 'local') {
      if (isExcluded(dependency, exclusions)) return undefined;
      const versions = requested.get(moduleKey(dependency)) ?? new Set();
      requested.set(moduleKey(dependency), dependency.version ? versions.add(dependency.version) : versions);
      if (dependency.kind === 'constraint') return undefined;
      exclusions = [...exclusions, ...(dependency.exclusions ?? [])];
    }
    const key = `${dependency.kind} ${dependency.kind === 'local' ? dependency.id : moduleKey(dependency)}`;
    const known = nodes.get(key);
    const node = known ?? { dependency, parent, artifacts: [], exclusions };
    nodes.set(key, node);
    if (dependency.kind !== 'local') node.artifacts.push(dependency.artifact);
    if (!known) return node;
    if (known.exclusions.every((exclusion) => isExcluded(exclusion, exclusions))) return undefined;
    known.exclusions = intersect(known.exclusions, exclusions);
    return known;
  }

  async function dependenciesOf(node: GraphNode<Files>): Promise<readonly Dependency<Files>[]> {
    const { dependency } = node;
    if (dependency.kind === 'local') return dependency.dependencies();
    try {
      const { group, name, kind } = dependency;
      const version =
        node.module?.version ??
        (await explorer.versionOf(dependency, requested.get(moduleKey(dependency)) ?? new Set()));
      if (version === undefined) return [];
      node.module = { group, name, version };
      node.variant ??= await explorer.variantOf(node.module, kind as 'library' | 'platform');
      return node.variant.dependencies;
    } catch (failure) {
      node.failure = failure;
      return [];
    }
  }

  let level = new Set(roots.flatMap((dependency) => reach(dependency, undefined) ?? []));
  while (level.size > 0) {
    const found = await Promise.all(
      [...level].map(async (node) => ({ node, dependencies: await dependenciesOf(node) })),
    );
    level = new Set(found.flatMap(({ node, dependencies }) => dependencies.flatMap((next) => reach(next, node) ?? [])));
  }
  return { nodes: [...nodes.values()], requested };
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
