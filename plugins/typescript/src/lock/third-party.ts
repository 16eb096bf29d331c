import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { findInstalled, nameAndVersion } from '../packages/installed.ts';
import type { LocalPackage } from '../packages/local-package.ts';
import { requiredPackages } from '../packages/manifest.ts';
import { LOCK_FILES } from '../packages/workspace.ts';
import { pathFrom } from '../paths.ts';
import { closureOf, type Lock, type LockedPackage } from './lock.ts';
import { parseNpmLock } from './npm-lock.ts';
import { parsePnpmLock } from './pnpm-lock.ts';

/** By file. It outlasts a build in the daemon, as a large lock file takes longer to parse than a small build to run. */
const parsed = new Map<string, { readonly text: string; readonly lock: Lock }>();

const NO_LOCK: Lock = { isOpaque: true, keyOfFolder: String, get: () => undefined };

/**
 * Text that changes whenever a package does that an import can lead to. That includes the root's packages, and the
 * devDependencies of the workspace's packages that it uses. The files that a tool read would not tell: pnpm leaves an
 * old version where it was, and only changes the link to it.
 */
export function thirdPartyPackages(owner: LocalPackage): string {
  const lock = lockOf(owner);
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
  const lock = lockOf(owner);
  const starts = directories.map((directory) => lock.keyOfFolder(pathFrom(owner.workspace.root, directory) || '.'));
  return [...closureOf(lock, starts).values()];
}

export function lockOf({ set, workspace, read }: Pick<LocalPackage, 'set' | 'workspace' | 'read'>): Lock {
  let lock = set.locks.get(workspace);
  for (const file of LOCK_FILES[workspace.manager].map((name) => join(workspace.root, name))) {
    const text = lock ? undefined : read(file);
    if (text === undefined) continue;
    const parse = { npm: parseNpmLock, pnpm: parsePnpmLock, yarn: undefined, bun: undefined }[workspace.manager];
    if (parsed.get(file)?.text !== text) parsed.set(file, { text, lock: parse?.(text, file) ?? opaqueLock(text) });
    lock = parsed.get(file)?.lock;
  }
  set.locks.set(workspace, lock ?? NO_LOCK);
  return lock ?? NO_LOCK;
}

/** For a format that is not understood, every package depends on all of the file. */
function opaqueLock(text: string): Lock {
  const whole = {
    id: createHash('sha256').update(text).digest('hex'),
    dependencies: new Map(),
    devDependencies: new Map(),
  };
  return { isOpaque: true, keyOfFolder: () => '', get: () => whole };
}

function installedVersions({ read, directory, manifest, workspace }: LocalPackage): string[] {
  const names = Object.keys({ ...requiredPackages(workspace.manifest), ...requiredPackages(manifest) });
  return names
    .sort()
    .flatMap((name) => findInstalled(read, name, directory) ?? [])
    .map(nameAndVersion);
}
