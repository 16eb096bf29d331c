import { basename } from 'node:path';
import type { Project } from '@treadle/core';
import { moduleKey } from '../coordinates/dependency.ts';
import type { Resolution } from '../graph/resolve.ts';
import { checksumOf } from '../lock/project-lock.ts';
import type { RepositoryClient } from '../metadata/repository-client.ts';
import { Unresolvable } from '../metadata/variant.ts';
import { describeRequest } from '../versions/request.ts';
import { matches } from '../versions/selector.ts';
import type { Component, GraphView, Need } from './graph-view.ts';

/** A module or a project in a resolved graph, which may have cycles. */
export interface ModuleNode {
  /** It is `maven` for a module. */
  readonly ecosystem?: string;
  readonly group?: string;
  readonly name: string;
  readonly version?: string;
  /** Set for a project of this build. */
  readonly projectPath?: string;
  readonly description?: string;
  readonly licenses?: readonly { readonly name?: string; readonly url?: string }[];
  readonly checksums?: readonly { readonly algorithm: string; readonly value: string; readonly file: string }[];
  /** Why it could not be resolved. */
  readonly failure?: string;
  readonly needs: readonly ModuleEdge[];
}

/** What a module asks for, and what it gets. */
export interface ModuleEdge {
  readonly to: ModuleNode;
  /** The version or module that was asked for, if that is not just the one that it got. */
  readonly requested?: string;
  /** Whether another request or a rule won over it. */
  readonly isOverruled: boolean;
  readonly isConstraint: boolean;
}

/** What the root needs. The files in `downloads` get checksums. */
export async function moduleGraph(
  project: Project,
  client: RepositoryClient,
  { root, components }: GraphView,
  downloads: Resolution['downloads'],
): Promise<ModuleEdge[]> {
  const checksums = new Map<string, ModuleNode['checksums']>();
  for (const { module, paths } of downloads.filter(({ paths }) => paths.length > 0)) {
    const files = paths.map(async (path) => ({
      algorithm: 'SHA-256',
      value: await checksumOf(project, path),
      file: basename(path),
    }));
    checksums.set(moduleKey(module), await Promise.all(files));
  }
  const entries = components.map(async (component) => {
    const about = await describe(project, client, component);
    return [component, { ...about, checksums: checksums.get(component.name), needs: [] as ModuleEdge[] }] as const;
  });
  const nodes = new Map(await Promise.all(entries));
  const edgesOf = ({ needs }: Component): ModuleEdge[] =>
    needs.map((need) => edgeOf(need, nodes.get(need.to) as ModuleNode));
  for (const [component, node] of nodes) node.needs.push(...edgesOf(component));
  return edgesOf(root);
}

async function describe(
  project: Project,
  client: RepositoryClient,
  { name: key, projectPath, version, failure }: Component,
): Promise<Omit<ModuleNode, 'needs'>> {
  if (projectPath) return { name: projectPath, projectPath };
  const [group = '', name = ''] = key.split(':');
  const identity = { ecosystem: 'maven', group, name, version };
  if (failure || version === undefined) return { ...identity, failure };
  try {
    return { ...identity, ...(await client.about({ group, name, version })) };
  } catch (error) {
    if (!(error instanceof Unresolvable)) throw error;
    const warning = `${error.message} Its licence is left unknown.\n${error.detail}`;
    const warned = project.service({ id: `treadle.unknown-licences ${project.path}`, create: () => new Set<string>() });
    if (!warned.has(warning)) project.logger.warn(warning);
    warned.add(warning);
    return identity;
  }
}

function edgeOf({ name, request, isConstraint, to: { name: chosen, version } }: Need, to: ModuleNode): ModuleEdge {
  const asked = describeRequest(request);
  if (name !== chosen) return { to, requested: asked ? `${name}:${asked}` : name, isOverruled: true, isConstraint };
  const isOverruled = !!request.version && !!version && !matches(request.version, version);
  return { to, requested: asked === version ? undefined : asked, isOverruled, isConstraint };
}
