import { BuildError, type FileSource } from '@treadle/core';
import { type ModuleDependency, type ModuleVersion, moduleKey } from '../coordinates/dependency.ts';
import type { ModuleSource } from '../metadata/repository-client.ts';
import { Unresolvable, type VariantFile } from '../metadata/variant.ts';
import { Conflict } from './conflicts.ts';
import { type ResolveRequest, settle } from './settle.ts';
import { type GraphNode, trailOf } from './traverse.ts';

/** What dependencies have resolved to. */
export interface Resolution<Files = FileSource> {
  /** Each module and platform, with the files that it contributes. */
  readonly downloads: readonly { readonly module: ModuleVersion; readonly paths: readonly string[] }[];
  /** In the order of the class path: the paths of downloaded files, and what local components contribute. */
  readonly files: readonly (string | Files)[];
}

/** Works out a class path as Gradle does: each module once, at the highest version that is asked of it. */
export async function resolve<Files>(request: ResolveRequest<Files>, source: ModuleSource): Promise<Resolution<Files>> {
  const { nodes } = await settle(request, source);
  const explain = (node: GraphNode<Files>, failure: unknown): unknown =>
    failure instanceof Unresolvable ? unresolved(request.name, node, failure) : failure;

  for (const node of nodes) if (node.failure) throw explain(node, node.failure);
  for (const node of nodes) {
    if (node.dependency.kind !== 'local' && !node.module) throw explain(node, noVersion(node.dependency));
  }
  // All downloads end before a failure is reported, and the one reported does not depend on their timing.
  const results = await Promise.allSettled(nodes.map((node) => filesOf(node, source)));
  const files = results.map((result, index) => {
    if (result.status === 'rejected') throw explain(nodes[index] as GraphNode<Files>, result.reason);
    return result.value;
  });
  return {
    downloads: nodes.flatMap(({ module }, index) => (module ? [{ module, paths: files[index] as string[] }] : [])),
    files: files.flat(),
  };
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

function unresolved<Files>(name: string, node: GraphNode<Files>, failure: Unresolvable): BuildError {
  const { message, detail, hint } = failure;
  if (failure instanceof Conflict)
    return new BuildError({ code: 'dependency-conflict', message, detail, location: failure.origin, hint });
  const { steps, origin } = trailOf(node);
  return new BuildError({
    code: 'unresolved-dependency',
    message,
    detail: [detail, `Needed by: ${[name, ...steps.slice(0, -1)].join(' > ')}`].filter(Boolean).join('\n'),
    location: origin,
    hint,
  });
}
