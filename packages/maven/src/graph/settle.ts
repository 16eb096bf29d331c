import {
  type Dependency,
  type Exclusion,
  type ModuleDependency,
  type ModuleVersion,
  moduleKey,
  type Usage,
} from '../coordinates/dependency.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { Unresolvable } from '../metadata/variant.ts';
import { highestOf } from '../versions/order.ts';
import { describeRequest, rejectsAll, type VersionRequest } from '../versions/request.ts';
import { chooseVersion, isAllowed } from '../versions/selector.ts';
import { preferredProvider, sharedCapabilities } from './capabilities.ts';
import { capabilityConflict, versionConflict } from './conflicts.ts';
import { type Demand, demandsOf } from './demands.ts';
import { type Traversal, traverse } from './traverse.ts';

export interface ResolveRequest<Files> {
  /** What messages call the class path. */
  readonly name: string;
  readonly dependencies: readonly Dependency<Files>[];
  /** Left out wherever they turn up. */
  readonly exclusions?: readonly Exclusion[];
  /** Versions by `group:name` that win over all that is asked. */
  readonly forced?: ReadonlyMap<string, VersionRequest>;
  /** The `group:name` of modules that win over others with the same capability. A later one wins over an earlier. */
  readonly preferredModules?: readonly string[];
  readonly usage: Usage;
  /** The Java that the libraries must run on, which chooses among their variants. */
  javaVersion(): Promise<number>;
}

/** Finds the graph in which each module has one version and each capability one provider. Failures are on its nodes. */
export async function settle<Files>(request: ResolveRequest<Files>, source: ModuleSource): Promise<Traversal<Files>> {
  const winners = new Map<string, ModuleVersion>();
  function substitute(dependency: ModuleDependency): ModuleDependency {
    const winner = winners.get(moduleKey(dependency));
    if (!winner) return dependency;
    const { kind, exclusions, origin, inPlaceOf = dependency } = dependency;
    return substitute({ ...winner, kind, exclusions, origin, inPlaceOf });
  }

  for (;;) {
    const traversal = await settleVersions(request, source, substitute);
    const conflicts = sharedCapabilities(traversal.nodes);
    // One at a time, since a loser takes its own dependencies, and their conflicts, with it.
    const [decided] = conflicts.flatMap((conflict) => {
      const winner = preferredProvider(conflict, request.preferredModules ?? [])?.module;
      return winner ? { winner, providers: conflict.providers } : [];
    });
    if (!decided) {
      for (const conflict of conflicts)
        for (const node of conflict.providers) node.failure ??= capabilityConflict(request.name, conflict);
      return traversal;
    }
    for (const { module } of decided.providers)
      if (module && module !== decided.winner) winners.set(moduleKey(module), decided.winner);
  }
}

/**
 * Walks again until the versions that were followed are those that the walk asks for. So an evicted version's own
 * dependencies go with it.
 */
async function settleVersions<Files>(
  request: ResolveRequest<Files>,
  source: ModuleSource,
  substitute: (dependency: ModuleDependency) => ModuleDependency,
): Promise<Traversal<Files>> {
  let chosen = new Map<string, string | undefined>();
  const tried = new Set<string>();
  let mayOnlyRise = false;

  /** Which requests count is known only after a walk. Until then, the nearest strict one is the best guess. */
  function guess(module: ModuleDependency, soFar: readonly VersionRequest[]): Promise<string | undefined> {
    const decisive = request.forced?.get(moduleKey(module)) ?? soFar.find(({ isStrict }) => isStrict);
    return chooseVersion(decisive ? [decisive] : soFar, () => source.versionsOf(module));
  }

  async function choose(
    module: ModuleDependency,
    demands: readonly Demand<Files>[],
    floor: string | undefined,
  ): Promise<string | undefined> {
    const key = moduleKey(module);
    const forced = request.forced?.get(key);
    const requests = forced ? [forced] : demands.map(({ dependency }) => dependency);
    const wanted = await chooseVersion(requests, () => source.versionsOf(module));
    if (!wanted && requests.some(({ version, preferred }) => version ?? preferred)) {
      const asked = [...new Set(requests.map(describeRequest))].join(' and ');
      throw new Unresolvable(`No published version of ${key} matches ${asked}.`);
    }
    const version = highestOf([wanted, floor].filter((one) => one !== undefined));
    const isRefused = version ? !isAllowed(version, requests) : requests.some(rejectsAll);
    if (isRefused && !forced) throw versionConflict(request.name, key, demands);
    return version;
  }

  for (;;) {
    const traversal = await traverse(request.dependencies, request.exclusions ?? [], {
      versionOf: async (module, soFar) => chosen.get(moduleKey(module)) ?? guess(module, soFar),
      variantOf: async (module, kind) =>
        source.variantOf(module, { kind, usage: request.usage, javaVersion: await request.javaVersion() }),
      substitute,
    });
    const demands = demandsOf(traversal);
    const next = new Map(mayOnlyRise ? chosen : []);
    let isStable = true;
    for (const node of traversal.nodes) {
      if (node.dependency.kind === 'local') continue;
      const key = moduleKey(node.dependency);
      try {
        const version = await choose(node.dependency, demands.get(key) ?? [], mayOnlyRise ? next.get(key) : undefined);
        next.set(key, version);
        isStable &&= version === node.module?.version;
      } catch (failure) {
        node.failure = failure;
      }
    }
    if (isStable) return traversal;
    // A version can evict the very module that asked for it, and then the choices go round in a circle.
    const signature = JSON.stringify([...next]);
    mayOnlyRise ||= tried.has(signature);
    tried.add(signature);
    chosen = next;
  }
}
