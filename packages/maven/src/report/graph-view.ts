import { type Dependency, describeModule, moduleKey } from '../dependency.ts';
import { type ResolveRequest, settle } from '../graph/settle.ts';
import { type GraphNode, keyOf } from '../graph/traverse.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { Unresolvable } from '../metadata/variant.ts';

/** A resolved component, for showing. */
export interface Component {
  /** `group:name`, or the name of a project or of the configuration itself. */
  readonly name: string;
  readonly version?: string;
  readonly isForced?: boolean;
  readonly failure?: string;
  readonly needs: Need[];
  readonly neededBy: Need[];
}

export interface Need {
  readonly from: Component;
  readonly to: Component;
  readonly requested?: string;
  readonly isConstraint: boolean;
}

export interface GraphView {
  readonly root: Component;
  readonly components: readonly Component[];
}

/** Resolves the graph without fetching any jar. What cannot be resolved is marked, not thrown. */
export async function viewGraph<Files>(request: ResolveRequest<Files>, source: ModuleSource): Promise<GraphView> {
  const { nodes, roots } = await settle(request, source);
  const shown = nodes.filter(({ dependency }) => dependency.kind !== 'local' || !dependency.isAnonymous);
  const components = new Map(shown.map((node) => [keyOf(node.dependency), componentOf(node, request)]));
  const root: Component = { name: request.name, needs: [], neededBy: [] };

  function link(from: Component, dependencies: readonly Dependency<Files>[]): void {
    for (const dependency of dependencies) {
      const isConstraint = dependency.kind === 'constraint';
      const to = components.get(keyOf(isConstraint ? { ...dependency, kind: 'library' } : dependency));
      const requested = dependency.kind === 'local' ? undefined : dependency.version;
      const isRepeat = (need: Need): boolean =>
        need.to === to && need.requested === requested && need.isConstraint === isConstraint;
      if (!to || from.needs.some(isRepeat)) continue;
      const need = { from, to, requested, isConstraint };
      from.needs.push(need);
      to.neededBy.push(need);
    }
  }
  link(root, roots);
  for (const node of shown) link(components.get(keyOf(node.dependency)) as Component, node.followed);
  return { root, components: [...components.values()] };
}

function componentOf<Files>(
  { dependency, module, failure }: GraphNode<Files>,
  request: ResolveRequest<Files>,
): Component {
  if (dependency.kind === 'local') return { name: dependency.id, needs: [], neededBy: [] };
  if (failure && !(failure instanceof Unresolvable)) throw failure;
  const name = moduleKey(dependency);
  const why =
    failure instanceof Unresolvable ? [failure.message, failure.detail].filter(Boolean).join('\n') : undefined;
  return {
    name,
    version: module?.version,
    isForced: request.forced?.has(name),
    failure: why ?? (module ? undefined : `Nothing says which version of ${describeModule(dependency)} to use.`),
    needs: [],
    neededBy: [],
  };
}

/** Such as `g:n:1.0 -> 2.0`, where 1.0 was asked for and 2.0 was chosen. */
export function describeNeed({ to, requested }: Pick<Need, 'to' | 'requested'>): string {
  const asked = requested ? `${to.name}:${requested}` : to.name;
  return `${asked}${to.version && to.version !== requested ? ` -> ${to.version}` : ''}${to.failure ? ' FAILED' : ''}`;
}

/** Draws branches with Gradle's lines. Each branch is its own text, followed by the lines under it. */
export function drawBranches(branches: readonly (readonly string[])[]): string[] {
  return branches.flatMap(([text, ...below], index) => {
    const isLast = index === branches.length - 1;
    return [`${isLast ? '\\' : '+'}--- ${text}`, ...below.map((line) => (isLast ? '     ' : '|    ') + line)];
  });
}
