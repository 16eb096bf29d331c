import { describeModule, moduleKey } from '../coordinates/dependency.ts';
import { Conflict, VersionConflict } from '../graph/conflicts.ts';
import { demandsOf } from '../graph/demands.ts';
import { type ResolveRequest, settle } from '../graph/settle.ts';
import { type GraphNode, keyOf } from '../graph/traverse.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { Unresolvable } from '../metadata/variant.ts';
import { describeRequest, type VersionRequest } from '../versions/request.ts';

/** A resolved component, for showing. */
export interface Component {
  /** `group:name`, or the name of a project or of the configuration itself. */
  readonly name: string;
  readonly projectPath?: string;
  readonly version?: string;
  readonly isForced?: boolean;
  readonly failure?: string;
  readonly needs: Need[];
  readonly neededBy: Need[];
}

export interface Need {
  readonly from: Component;
  readonly to: Component;
  /** The `group:name` that is asked for. It is not that of `to` if the build prefers `to` for their capability. */
  readonly name: string;
  readonly request: VersionRequest;
  /** Whether a strict version or an enforced platform keeps the request from counting. */
  readonly isOverridden: boolean;
  readonly isConstraint: boolean;
}

export interface GraphView {
  readonly root: Component;
  readonly components: readonly Component[];
}

/** Resolves the graph without fetching any jar. What cannot be resolved is marked, not thrown. */
export async function viewGraph<Files>(request: ResolveRequest<Files>, source: ModuleSource): Promise<GraphView> {
  const traversal = await settle(request, source);
  const { nodes, roots } = traversal;
  const demands = demandsOf(traversal);
  const shown = nodes.filter(({ dependency }) => dependency.kind !== 'local' || !dependency.isAnonymous);
  const components = new Map(shown.map((node) => [keyOf(node.dependency), componentOf(node, request)]));
  const root: Component = { name: request.name, needs: [], neededBy: [] };

  function link(node: GraphNode<Files> | undefined): void {
    const from = node ? (components.get(keyOf(node.dependency)) as Component) : root;
    for (const dependency of node?.followed ?? roots) {
      const isConstraint = dependency.kind === 'constraint';
      const to = components.get(keyOf(isConstraint ? { ...dependency, kind: 'library' } : dependency));
      if (!to) continue;
      const asked = dependency.kind === 'local' ? undefined : (dependency.inPlaceOf ?? dependency);
      const counts = demands.get(to.name)?.some((demand) => demand.from === node && demand.dependency === dependency);
      const isOverridden = !counts && describeRequest(asked ?? {}) !== undefined;
      const need = {
        from,
        to,
        name: asked ? moduleKey(asked) : to.name,
        request: asked ?? {},
        isOverridden,
        isConstraint,
      };
      const isRepeat = (other: Need): boolean =>
        other.to === to && other.isConstraint === isConstraint && describeNeed(other) === describeNeed(need);
      if (from.needs.some(isRepeat)) continue;
      from.needs.push(need);
      to.neededBy.push(need);
    }
  }
  for (const node of [undefined, ...shown]) link(node);
  return { root, components: [...components.values()] };
}

function componentOf<Files>(
  { dependency, module, failure }: GraphNode<Files>,
  request: ResolveRequest<Files>,
): Component {
  if (dependency.kind === 'local')
    return { name: dependency.id, projectPath: dependency.projectPath, needs: [], neededBy: [] };
  if (failure && !(failure instanceof Unresolvable)) throw failure;
  const name = moduleKey(dependency);
  const why =
    failure instanceof Unresolvable
      ? [failure.message, failure.detail, failure instanceof Conflict && failure.hint].filter(Boolean).join('\n')
      : undefined;
  return {
    name,
    version: failure instanceof VersionConflict ? undefined : module?.version,
    isForced: request.forced?.has(name),
    failure: why ?? (module ? undefined : `Nothing says which version of ${describeModule(dependency)} to use.`),
    needs: [],
    neededBy: [],
  };
}

/** Such as `g:n:1.0 -> 2.0`, where 1.0 was asked for and 2.0 was chosen. */
export function describeNeed({ to, name, request }: Need): string {
  const requested = describeRequest(request);
  const chosen = name === to.name ? to.version : [to.name, to.version].filter(Boolean).join(':');
  const outcome = chosen && chosen !== requested ? ` -> ${chosen}` : '';
  return `${requested ? `${name}:${requested}` : name}${outcome}${to.failure ? ' FAILED' : ''}`;
}

/** Draws branches with Gradle's lines. Each branch is its own text, followed by the lines under it. */
export function drawBranches(branches: readonly (readonly string[])[]): string[] {
  return branches.flatMap(([text, ...below], index) => {
    const isLast = index === branches.length - 1;
    return [`${isLast ? '\\' : '+'}--- ${text}`, ...below.map((line) => (isLast ? '     ' : '|    ') + line)];
  });
}
