import { resolve } from 'node:path';
import { closureOf, type LockedPackage } from '../lock/lock.ts';
import { NO_LOCK } from '../lock/read-lock.ts';
import { findInstalled, nameAndVersion } from '../npm/installed.ts';
import { requiredPackages } from '../npm/manifest.ts';
import { pathFrom } from '../support/paths.ts';
import type { LocalPackage } from './local-package.ts';

/**
 * Text that changes whenever a package does that an import can lead to. That includes the root's packages, and the
 * devDependencies of the workspace's packages that it uses. The files that a tool read would not tell: pnpm leaves an
 * old version where it was, and only changes the link to it.
 */
export function thirdPartyPackages(owner: LocalPackage): string {
  const lock = owner.set.lockOf(owner.workspace, owner.read);
  if (lock === NO_LOCK) return installedVersions(owner).join('\n');
  const users = [owner, ...owner.set.graph().usedBy(owner)];
  const directories = [owner.workspace.root, ...users.map(({ directory }) => directory)];
  const lines = new Set<string>();
  for (const { id, dependencies, devDependencies } of closure(owner, directories)) {
    // Two versions of one package may trade places.
    const edges = [...dependencies, ...devDependencies].map(([name, key]) => {
      const isFollowed = dependencies.has(name) || directories.includes(resolve(owner.workspace.root, id));
      return isFollowed ? `\n  ${name}: ${lock.get(key)?.id}` : '';
    });
    lines.add(id + edges.sort().join(''));
  }
  return [...lines].sort().join('\n');
}

/** The folders that it depends on, and that are no packages of this build. */
export function linkedFolders(owner: LocalPackage): string[] {
  return closure(owner, [owner.directory])
    .flatMap(({ folder }) => (folder === undefined ? [] : resolve(owner.workspace.root, folder)))
    .filter((folder) => !owner.set.byDirectory.has(folder) && folder !== owner.workspace.root);
}

function closure(owner: LocalPackage, directories: readonly string[]): LockedPackage[] {
  const lock = owner.set.lockOf(owner.workspace, owner.read);
  const starts = directories.map((directory) => lock.keyOfFolder(pathFrom(owner.workspace.root, directory) || '.'));
  return [...closureOf(lock, starts).values()];
}

function installedVersions({ read, directory, manifest, workspace }: LocalPackage): string[] {
  const names = Object.keys({ ...requiredPackages(workspace.manifest), ...requiredPackages(manifest) });
  return names
    .sort()
    .flatMap((name) => findInstalled(read, name, directory) ?? [])
    .map(nameAndVersion);
}
