import type { Project } from '@treadle/core';
import type { DependencyGraph, InventoryEntry } from '@treadle/plugin-base';
import type { Configuration, ConfigurationSet } from './configuration.ts';

/** The project's class paths, with the one that it runs with first. Only that one's files are fetched for checksums. */
export function inventoryOf(
  project: Project,
  set: ConfigurationSet,
  runtime: Configuration,
): NonNullable<InventoryEntry['dependencies']> {
  return {
    coordinates() {
      const [group, version] = [project.group.get() || undefined, project.version.get()];
      const ecosystem = group && 'maven';
      return { ecosystem, group, name: project.name, version: version === 'unspecified' ? undefined : version };
    },
    async graphs({ withChecksums }) {
      const graphs: DependencyGraph[] = [];
      for (const configuration of new Set([runtime, ...set.outermost])) {
        const isRuntime = configuration === runtime;
        const view = await set.setOf(configuration).inspect();
        const needs = await view.graph({ withChecksums: isRuntime && withChecksums });
        graphs.push({ name: configuration.name, isRuntime, needs });
      }
      return graphs;
    },
  };
}
