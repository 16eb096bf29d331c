import { BuildError } from '@treadle/core';
import { type Dependency, type ModuleDependency, type ModuleVersion, moduleKey, type Usage } from '../dependency.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { Unresolvable, type VariantFile } from '../metadata/variant.ts';
import { highestOf } from '../versions/order.ts';
import { chooseVersion } from '../versions/selector.ts';
import { type GraphNode, trailOf, traverse } from './traverse.ts';

export interface ResolveRequest<Files> {
  /** What messages call the class path. */
  readonly name: string;
  readonly dependencies: readonly Dependency<Files>[];
  readonly usage: Usage;
  javaVersion(): Promise<number>;
}

export interface Resolution<Files> {
  readonly modules: readonly ModuleVersion[];
  /** In the order of the class path: the paths of downloaded files, and what local components contribute. */
  readonly files: readonly (string | Files)[];
}

/** Works out a class path as Gradle does: each module once, at the highest version that is asked of it. */
export async function resolve<Files>(request: ResolveRequest<Files>, source: ModuleSource): Promise<Resolution<Files>> {
  const nodes = await settle(request, source);
  const explain = (node: GraphNode<Files>, failure: unknown): unknown =>
    failure instanceof Unresolvable ? unresolved(request.name, node, failure) : failure;

  for (const node of nodes) if (node.failure) throw explain(node, node.failure);
  for (const node of nodes) {
    if (node.dependency.kind !== 'local' && !node.module) throw explain(node, noVersion(node.dependency));
  }
  // All downloads end before a failure is reported, and the one reported does not depend on their timing.
  const files = await Promise.allSettled(nodes.map((node) => filesOf(node, source)));
  return {
    modules: nodes.flatMap(({ module, dependency }) => (module && dependency.kind === 'library' ? [module] : [])),
    files: files.flatMap((result, index) => {
      if (result.status === 'rejected') throw explain(nodes[index] as GraphNode<Files>, result.reason);
      return result.value;
    }),
  };
}

/** Walks again until the versions that were followed are those that the walk asks for. So an evicted version's own dependencies go with it. */
async function settle<Files>(
  request: ResolveRequest<Files>,
  source: ModuleSource,
): Promise<readonly GraphNode<Files>[]> {
  let chosen = new Map<string, string | undefined>();
  const tried = new Set<string>();
  let mayOnlyRise = false;

  async function choose(
    module: ModuleDependency,
    requested: ReadonlySet<string> | undefined,
  ): Promise<string | undefined> {
    if (!requested?.size) return undefined;
    const version = await chooseVersion([...requested], () => source.versionsOf(module));
    if (version) return version;
    throw new Unresolvable(`No published version of ${moduleKey(module)} matches ${[...requested].join(' and ')}.`);
  }

  for (;;) {
    const { nodes, requested } = await traverse(request.dependencies, {
      versionOf: async (module, soFar) => chosen.get(moduleKey(module)) ?? choose(module, soFar),
      variantOf: async (module, kind) =>
        source.variantOf(module, { kind, usage: request.usage, javaVersion: await request.javaVersion() }),
    });
    const next = new Map(mayOnlyRise ? chosen : []);
    let isStable = true;
    for (const node of nodes) {
      if (node.dependency.kind === 'local') continue;
      const key = moduleKey(node.dependency);
      try {
        const wanted = await choose(node.dependency, requested.get(key));
        const version = mayOnlyRise ? highestOf([wanted, next.get(key)].filter((one) => one !== undefined)) : wanted;
        next.set(key, version);
        isStable &&= version === node.module?.version;
      } catch (failure) {
        node.failure = failure;
      }
    }
    if (isStable) return nodes;
    // A version can evict the very module that asked for it, and then the choices go round in a circle.
    const signature = JSON.stringify([...next]);
    mayOnlyRise ||= tried.has(signature);
    tried.add(signature);
    chosen = next;
  }
}

async function filesOf<Files>(
  { dependency, module, variant, artifacts }: GraphNode<Files>,
  source: ModuleSource,
): Promise<(string | Files)[]> {
  if (dependency.kind === 'local') return [dependency.files];
  if (!module || !variant) return [];
  const wanted = artifacts.flatMap((artifact): readonly VariantFile[] =>
    artifact ? [{ ...module, ...artifact }] : variant.files,
  );
  const distinct = new Map(wanted.map((file) => [JSON.stringify(file), file]));
  const paths = await Promise.all([...distinct.values()].map((file) => source.fileOf(module, file)));
  return [...new Set(paths)].filter((path) => path !== undefined);
}

function noVersion(module: ModuleDependency): Unresolvable {
  return new Unresolvable(
    `Nothing says which version of ${moduleKey(module)} to use.`,
    undefined,
    `Write '${moduleKey(module)}:<version>', or add a platform(…) that lists it.`,
  );
}

function unresolved<Files>(name: string, node: GraphNode<Files>, { message, detail, hint }: Unresolvable): BuildError {
  const { steps, origin } = trailOf(node);
  return new BuildError({
    code: 'unresolved-dependency',
    message,
    detail: [detail, `Needed by: ${[name, ...steps.slice(0, -1)].join(' > ')}`].filter(Boolean).join('\n'),
    location: origin,
    hint,
  });
}
