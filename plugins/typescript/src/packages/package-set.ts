import { join } from 'node:path';
import { BuildError, type Project, type ServiceDefinition, type TaskProvider } from '@treadle/core';
import type { Lock } from '../lock/lock.ts';
import { readLock } from '../lock/read-lock.ts';
import { hasMember, readWorkspace, type Workspace } from '../npm/workspace.ts';
import { type ReadText, textReader } from '../support/data-files.ts';
import { once } from '../support/once.ts';
import { foldersUp } from '../support/paths.ts';
import type { LocalPackage } from './local-package.ts';
import { PackageGraph } from './package-graph.ts';

/** What the projects of one build know of each other's packages. */
export class PackageSet {
  readonly byDirectory = new Map<string, LocalPackage>();
  readonly installs = new Map<Workspace, TaskProvider>();
  /** To be asked only when all scripts have run. */
  readonly graph = once(() => new PackageGraph(this));
  readonly #locks = new Map<Workspace, Lock>();
  readonly #workspaces = new Map<string, Workspace | undefined>();

  workspaceAt(project: Project, root: string): Workspace | undefined {
    if (!this.#workspaces.has(root)) this.#workspaces.set(root, readWorkspace(textReader(project), root));
    return this.#workspaces.get(root);
  }

  /** The nearest one that lists the project's folder, or else the package on its own. */
  workspaceOf(project: Project): Workspace {
    const directory = project.layout.projectDirectory.path;
    for (const folder of foldersUp(directory)) {
      const workspace = this.workspaceAt(project, folder);
      if (workspace && (folder === directory ? workspace.patterns.length > 0 : hasMember(workspace, directory))) {
        return workspace;
      }
    }
    return this.workspaceAt(project, directory) as Workspace;
  }

  lockOf(workspace: Workspace, read: ReadText): Lock {
    if (!this.#locks.has(workspace)) this.#locks.set(workspace, readLock(workspace, read));
    return this.#locks.get(workspace) as Lock;
  }

  /** The innermost package around a path. */
  ownerOf(path: string): LocalPackage | undefined {
    return this.byDirectory.get(foldersUp(path).find((folder) => this.byDirectory.has(folder)) ?? '');
  }
}

export const packageSet: ServiceDefinition<PackageSet> = { id: 'typescript-packages', create: () => new PackageSet() };

export function packageOf(project: Project): LocalPackage {
  const found = project.service(packageSet).byDirectory.get(project.layout.projectDirectory.path);
  if (found) return found;
  throw new BuildError({
    code: 'missing-plugin',
    message: `Project '${project.path}' has a task of the 'typescript' plugin, but does not apply that plugin.`,
    hint: 'Call project.apply(typescript) first.',
  });
}

export function projectFolders({ context }: Project): string[] {
  return context.projectPaths.map((path) => join(context.rootDirectory, ...path.split(':')));
}
