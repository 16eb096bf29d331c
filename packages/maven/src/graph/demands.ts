import { type Dependency, type ModuleDependency, moduleKey } from '../coordinates/dependency.ts';
import { describeRequest } from '../versions/request.ts';
import { limitsVersion } from '../versions/selector.ts';
import { type GraphNode, keyOf, type Traversal } from './traverse.ts';

/** One request for a module's version, and who makes it. */
export interface Demand<Files> {
  readonly dependency: ModuleDependency;
  /** `undefined` for the configuration itself. */
  readonly from: GraphNode<Files> | undefined;
}

/** The demands that count, by `group:name`. Those that a strict version or an enforced platform overrides do not. */
export function demandsOf<Files>(traversal: Traversal<Files>): Map<string, Demand<Files>[]> {
  const overridden = strictAbove(traversal);
  const demands = new Map<string, Demand<Files>[]>();
  for (const from of [undefined, ...traversal.nodes]) {
    for (const dependency of from?.followed ?? traversal.roots) {
      if (dependency.kind === 'local' || describeRequest(dependency) === undefined) continue;
      const key = moduleKey(dependency);
      if (from && overridden.get(from)?.has(key)) continue;
      demands.set(key, [...(demands.get(key) ?? []), { dependency, from }]);
    }
  }
  for (const [key, all] of demands) {
    if (!all.some(({ dependency }) => dependency.kind === 'constraint' && dependency.isEnforced)) continue;
    demands.set(
      key,
      all.filter(({ dependency }) => limitsVersion(dependency)),
    );
  }
  return demands;
}

/** For each node, the modules that have a strict version on every path that leads to it. */
function strictAbove<Files>({ roots, nodes }: Traversal<Files>): Map<GraphNode<Files>, ReadonlySet<string>> {
  const byKey = new Map(nodes.map((node) => [keyOf(node.dependency), node]));
  const above = new Map<GraphNode<Files>, ReadonlySet<string>>();
  // A set that is iterated also yields what is added meanwhile.
  const pending = new Set<GraphNode<Files> | undefined>([undefined]);
  for (const from of pending) {
    pending.delete(from);
    const dependencies = from?.followed ?? roots;
    const inherited = [...((from && above.get(from)) ?? []), ...strictModules(dependencies)];
    const endorsed = dependencies.flatMap((dependency) =>
      dependency.endorsesStrictVersions ? (byKey.get(keyOf(dependency)) ?? []) : [],
    );
    const strictOfEndorsed = endorsed.map((node) => strictModules(node.followed));
    for (const dependency of dependencies) {
      const to = byKey.get(keyOf(dependency));
      if (!to) continue;
      // Two platforms that disagree must not silence each other.
      const onThisPath = [...inherited, ...(endorsed.includes(to) ? [] : strictOfEndorsed.flat())];
      const known = above.get(to);
      const onEveryPath = new Set(known ? onThisPath.filter((key) => known.has(key)) : onThisPath);
      if (onEveryPath.size === known?.size) continue;
      above.set(to, onEveryPath);
      pending.add(to);
    }
  }
  return above;
}

function strictModules<Files>(dependencies: readonly Dependency<Files>[]): string[] {
  return dependencies.flatMap((dependency) =>
    dependency.kind !== 'local' && dependency.isStrict ? moduleKey(dependency) : [],
  );
}
