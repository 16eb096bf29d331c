import { join } from 'node:path';
import type { Task } from '@treadle/core';
import { LOCK_FILES } from '../npm/workspace.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { linkedFolders } from '../packages/third-party.ts';
import { foldersUp } from '../support/paths.ts';

const SETTINGS_FILE = /^\.|\.(json[5c]?|[cm]?[jt]s|ya?ml|toml)$/;
const NOT_SETTINGS = /\.treadle\.ts$|^\.(DS_Store|git|eslintcache)$|\.(sw.|log|tsbuildinfo)$/;

/** Declares all that a program in the package may load from other packages. */
export function declareDependencies(task: Task, owner: LocalPackage, relation: 'builtBefore' | 'usedBy'): void {
  const { project, inputs } = task;
  const others = (): LocalPackage[] => owner.set.graph()[relation](owner);
  task.dependsOn(owner.install);
  inputs.mayRead(owner.importableFiles);
  inputs
    .files(project.providers.of(() => others().map((other) => other.runtimeFiles())))
    .withName('workspace packages');
  inputs
    .files(() => linkedFolders(owner).map((folder) => project.fileTree(folder, { exclude: '**/node_modules' })))
    .withName('linked packages');
  inputs.files(() => owner.tsconfigs().files).withName('tsconfig files');
  declareThirdParty(task, owner);
}

export function declareThirdParty({ project, inputs }: Task, owner: LocalPackage): void {
  inputs.property('third-party packages', project.providers.of(owner.thirdParty));
  // pnpm has its patches in the lock file. Those of patch-package change neither that nor any version.
  if (owner.workspace.manager !== 'pnpm') inputs.files(join(owner.workspace.root, 'patches')).withName('patches');
}

/** The same for a tool whose reads cannot all be seen. */
export function declareToolInputs(task: Task, owner: LocalPackage, relation: 'builtBefore' | 'usedBy'): void {
  declareDependencies(task, owner, relation);
  task.inputs.property('Node.js', `${process.version} ${process.platform} ${process.arch}`);
}

/** The files in the folders above the package that tools such as linters look for. */
export async function settingsAbove({ project, directory, workspace }: LocalPackage): Promise<string[]> {
  const { fileSystem } = project.context;
  const locks = Object.values(LOCK_FILES).flat();
  const files: string[] = [];
  for (const folder of foldersUp(directory, workspace.root).slice(1)) {
    for (const name of await fileSystem.list(folder)) {
      if (!SETTINGS_FILE.test(name) || NOT_SETTINGS.test(name) || locks.includes(name)) continue;
      if ((await fileSystem.stat(join(folder, name)))?.kind === 'file') files.push(join(folder, name));
    }
  }
  return files;
}
