import { moduleKey } from '../coordinates/dependency.ts';
import { type GraphNode, keyOf } from './traverse.ts';

/** Something that a class path can hold only once, and the several modules that provide it. */
export interface SharedCapability<Files> {
  readonly capability: string;
  readonly providers: readonly GraphNode<Files>[];
}

/** In the order of the graph. */
export function sharedCapabilities<Files>(nodes: readonly GraphNode<Files>[]): SharedCapability<Files>[] {
  const providers = new Map<string, GraphNode<Files>[]>();
  for (const node of nodes) {
    // A platform has no classes that could clash.
    if (node.dependency.kind !== 'library' || !node.module) continue;
    for (const capability of new Set(node.variant?.capabilities ?? [moduleKey(node.module)]))
      providers.set(capability, [...(providers.get(capability) ?? []), node]);
  }
  return [...providers].flatMap(([capability, all]) => {
    const rivals = all.filter((node) => !all.some((other) => pointsTo(node, other)));
    return rivals.length > 1 ? { capability, providers: rivals } : [];
  });
}

/** A module that has moved, or whose variant is published elsewhere, is no rival of the one that has its files. */
function pointsTo<Files>(node: GraphNode<Files>, other: GraphNode<Files>): boolean {
  const isEmpty = node !== other && node.variant?.files.length === 0;
  return isEmpty && node.followed.some((next) => keyOf(next) === keyOf(other.dependency));
}

/** The provider that comes last among the preferred modules, if any is among them. */
export function preferredProvider<Files>(
  { providers }: SharedCapability<Files>,
  preferred: readonly string[],
): GraphNode<Files> | undefined {
  return preferred.flatMap((key) => providers.filter(({ module }) => module && moduleKey(module) === key)).at(-1);
}
