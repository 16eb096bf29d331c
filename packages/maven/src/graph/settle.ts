import { type Dependency, type Exclusion, type ModuleDependency, moduleKey, type Usage } from '../dependency.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { Unresolvable } from '../metadata/variant.ts';
import { highestOf } from '../versions/order.ts';
import { chooseVersion } from '../versions/selector.ts';
import { type Traversal, traverse } from './traverse.ts';

export interface ResolveRequest<Files> {
  /** What messages call the class path. */
  readonly name: string;
  readonly dependencies: readonly Dependency<Files>[];
  /** Left out wherever they turn up. */
  readonly exclusions?: readonly Exclusion[];
  /** Versions by `group:name` that win over all that is asked. */
  readonly forced?: ReadonlyMap<string, string>;
  readonly usage: Usage;
  javaVersion(): Promise<number>;
}

/**
 * Walks again until the versions that were followed are those that the walk asks for. So an evicted version's own
 * dependencies go with it.
 */
export async function settle<Files>(request: ResolveRequest<Files>, source: ModuleSource): Promise<Traversal<Files>> {
  let chosen = new Map<string, string | undefined>();
  const tried = new Set<string>();
  let mayOnlyRise = false;

  async function choose(module: ModuleDependency, asked: ReadonlySet<string> | undefined): Promise<string | undefined> {
    const forced = request.forced?.get(moduleKey(module));
    const requested = forced ? new Set([forced]) : asked;
    if (!requested?.size) return undefined;
    const version = await chooseVersion([...requested], () => source.versionsOf(module));
    if (version) return version;
    throw new Unresolvable(`No published version of ${moduleKey(module)} matches ${[...requested].join(' and ')}.`);
  }

  for (;;) {
    const traversal = await traverse(request.dependencies, request.exclusions ?? [], {
      versionOf: async (module, soFar) => chosen.get(moduleKey(module)) ?? choose(module, soFar),
      variantOf: async (module, kind) =>
        source.variantOf(module, { kind, usage: request.usage, javaVersion: await request.javaVersion() }),
    });
    const next = new Map(mayOnlyRise ? chosen : []);
    let isStable = true;
    for (const node of traversal.nodes) {
      if (node.dependency.kind === 'local') continue;
      const key = moduleKey(node.dependency);
      try {
        const wanted = await choose(node.dependency, traversal.requested.get(key));
        const version = mayOnlyRise ? highestOf([wanted, next.get(key)].filter((one) => one !== undefined)) : wanted;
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
