import { basename } from 'node:path';
import type { Project } from '@treadle/core';
import {
  checksumOf,
  describeRequest,
  type GraphView,
  matchesVersion,
  moduleKey,
  type RepositoryClient,
  Unresolvable,
} from '@treadle/maven';
import type { DependencyEdge, DependencyGraph, DependencyNode } from '@treadle/plugin-base';
import type { Configuration, ConfigurationSet } from '../dependencies/configuration.ts';

type Component = GraphView['root'];
type Need = Component['needs'][number];
/** By `group:name`. */
type Checksums = ReadonlyMap<string, DependencyNode['checksums']>;

const PROJECT = /^project '(.*)'$/s;

/** The project's class paths, with the one that it runs with first. Only that one's files are fetched for checksums. */
export async function graphsOf(
  project: Project,
  set: ConfigurationSet,
  runtime: Configuration,
  withChecksums: boolean,
): Promise<DependencyGraph[]> {
  const about = describer(project, set.client);
  const configurations = new Set([runtime, ...set.outermost.filter((configuration) => !set.isTool(configuration))]);
  const graphs: DependencyGraph[] = [];
  for (const configuration of configurations) {
    const isRuntime = configuration === runtime;
    const checksums: Checksums = isRuntime && withChecksums ? await checksumsOf(project, set, runtime) : new Map();
    const { root, components } = await set.view(configuration);
    const described = await Promise.all(components.map(about));
    const nodes = new Map(
      components.map((component, index) => {
        const node = { ...described[index], checksums: checksums.get(component.name), needs: [] as DependencyEdge[] };
        return [component, node as DependencyNode & typeof node];
      }),
    );
    const edgesOf = ({ needs }: Component): DependencyEdge[] =>
      needs.map((need) => edgeOf(need, nodes.get(need.to) as DependencyNode));
    for (const [component, node] of nodes) node.needs.push(...edgesOf(component));
    graphs.push({ name: configuration.name, isRuntime, needs: edgesOf(root) });
  }
  return graphs;
}

function describer(
  { logger }: Project,
  client: RepositoryClient,
): (component: Component) => Promise<Omit<DependencyNode, 'needs'>> {
  const warned = new Set<string>();
  return async ({ name: key, version, failure }) => {
    const projectPath = PROJECT.exec(key)?.[1];
    if (projectPath) return { name: projectPath, projectPath };
    const [group = '', name = ''] = key.split(':');
    const identity = { ecosystem: 'maven', group, name, version };
    if (failure || version === undefined) return { ...identity, failure };
    try {
      return { ...identity, ...(await client.about({ group, name, version })) };
    } catch (error) {
      if (!(error instanceof Unresolvable)) throw error;
      const warning = `${error.message} Its licence is left unknown.\n${error.detail}`;
      if (!warned.has(warning)) logger.warn(warning);
      warned.add(warning);
      return identity;
    }
  };
}

function edgeOf(
  { name, request, isConstraint, to: { name: chosen, version } }: Need,
  to: DependencyNode,
): DependencyEdge {
  const asked = describeRequest(request);
  if (name !== chosen) return { to, requested: asked ? `${name}:${asked}` : name, isOverruled: true, isConstraint };
  const isOverruled = !!request.version && !!version && !matchesVersion(request.version, version);
  return { to, requested: asked === version ? undefined : asked, isOverruled, isConstraint };
}

async function checksumsOf(project: Project, set: ConfigurationSet, configuration: Configuration): Promise<Checksums> {
  const checksums = new Map<string, DependencyNode['checksums']>();
  for (const { module, paths } of (await set.resolve(configuration)).downloads) {
    const files = paths.map(async (path) => ({
      algorithm: 'SHA-256',
      value: await checksumOf(project, path),
      file: basename(path),
    }));
    if (files.length > 0) checksums.set(moduleKey(module), await Promise.all(files));
  }
  return checksums;
}
