import type { Project } from '@treadle/core';
import { type InventoryEntry, inventory } from '@treadle/plugin-base';
import type { PackageManifest } from '../npm/manifest.ts';
import type { Workspace } from '../npm/workspace.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { packageSet } from '../packages/package-set.ts';
import { TypeScriptTest } from '../testing/typescript-test.ts';
import { splitName } from './package-node.ts';

export function addPackageToInventory({ project, workspace, manifest }: LocalPackage): void {
  project.service(inventory).add({
    projectPath: project.path,
    language: 'typescript',
    tests: { usual: 'test', all: project.tasks.withType(TypeScriptTest) },
    dependencies: dependenciesOf(project, workspace, manifest),
  });
}

/** The root of a workspace has dependencies too, though it is no package of the build. */
export function addWorkspaceToInventory(project: Project, workspace: Workspace): void {
  const dependencies = dependenciesOf(project, workspace, workspace.manifest);
  // Its script may yet apply the plugin, which adds an entry of its own.
  const isPackage = (): boolean => project.service(packageSet).byDirectory.has(workspace.root);
  project.service(inventory).add({
    projectPath: project.path,
    language: 'typescript',
    get dependencies() {
      return isPackage() ? undefined : dependencies;
    },
  });
}

function dependenciesOf(
  project: Project,
  workspace: Workspace,
  manifest: PackageManifest,
): InventoryEntry['dependencies'] {
  return {
    builtBy: project.service(packageSet).installs.get(workspace),
    coordinates() {
      const version = project.version.get();
      return {
        ecosystem: manifest.name && 'npm',
        ...splitName(manifest.name ?? project.name),
        version: version === 'unspecified' ? manifest.version : version,
      };
    },
    async graphs() {
      const { graphsOf } = await import('./npm-graphs.ts');
      return graphsOf(project, workspace);
    },
  };
}
