import { basename } from 'node:path';
import type { Project } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { type ModuleDependency, moduleKey, parseNotation } from '@treadle/maven';
import { RepositoryClient, resolve, viewGraph } from '@treadle/maven/host';
import { type Entry, type Side, sideOf } from './side.ts';

export interface TreadleSide extends Side {
  dependenciesOf(key: string, version: string): Promise<readonly ModuleDependency[]>;
  hasGradleMetadata(key: string, version: string): Promise<boolean>;
}

export async function treadleSide(project: Project, root: string): Promise<TreadleSide> {
  const client = new RepositoryClient(project, [{ id: 'central' }], () => jdkOf(project));
  const javaVersion = (await jdkOf(project)).majorVersion;
  const request = {
    name: root,
    usage: 'runtime',
    dependencies: [parseNotation(root)],
    javaVersion: async () => javaVersion,
  } as const;
  const [{ downloads }, { components }] = await Promise.all([resolve(request, client), viewGraph(request, client)]);

  const modules = new Map<string, Entry>();
  for (const { module, paths } of downloads) {
    const needs = components.filter(({ name }) => name === moduleKey(module)).flatMap(({ neededBy }) => neededBy);
    const parents = needs.filter(({ isConstraint }) => !isConstraint).map(({ from }) => from.name);
    const files = [...(modules.get(moduleKey(module))?.files ?? []), ...paths.map((path) => basename(path))];
    modules.set(moduleKey(module), { version: module.version, files, parents });
  }
  const moduleOf = (key: string, version: string) => ({ ...parseNotation(key), version });
  return {
    ...sideOf(modules),
    dependenciesOf: async (key, version) =>
      (await client.variantOf(moduleOf(key, version), { kind: 'library', usage: 'runtime', javaVersion })).dependencies,
    hasGradleMetadata: async (key, version) => {
      const { group, name } = moduleOf(key, version);
      const module = { group, name, version };
      return (await client.fileOf(module, { ...module, extension: 'module', isOptional: true })) !== undefined;
    },
  };
}
