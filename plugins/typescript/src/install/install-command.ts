import { delimiter, join } from 'node:path';
import type { BuildContext } from '@treadle/core';
import type { Command } from '../npm/installed.ts';
import type { Workspace } from '../npm/workspace.ts';

export const NPM_INSTALL_RECORD = 'node_modules/.package-lock.json';

/**
 * The commands to try, until one succeeds. Under `CI` the lock file is kept as it is, as pnpm does by itself. Elsewhere
 * it follows the manifests.
 */
export async function installCommands(
  context: BuildContext,
  workspace: Workspace,
  hasLock: boolean,
): Promise<Command[]> {
  const offline = context.offline ? ['--offline'] : [];
  if (workspace.manager === 'npm') {
    const isFrozen = hasLock && !['', '0', 'false'].includes(context.environment.CI ?? '');
    // `npm install` rewrites a lock file that another version of npm made, which a fresh checkout has no use for.
    const isFresh = hasLock && !(await context.fileSystem.stat(join(workspace.root, NPM_INSTALL_RECORD)));
    const verbs = isFrozen ? ['ci'] : isFresh ? ['ci', 'install'] : ['install'];
    return verbs.map((verb) => ({
      command: 'npm',
      args: [verb, '--include=dev', '--no-audit', '--no-fund', ...offline],
    }));
  }
  // There is no terminal to confirm on, and pnpm's own shortcut does not see that a package was deleted.
  const args = [
    'install',
    '--config.confirm-modules-purge=false',
    '--config.optimistic-repeat-install=false',
    ...offline,
  ];
  const pinned = /^pnpm@\d[\w.-]*/.exec(String(workspace.manifest.packageManager))?.[0];
  if (!pinned || (await isOnPath(context, 'pnpm'))) return [{ command: 'pnpm', args }];
  return [{ command: 'npm', args: ['exec', '--yes', ...offline, `--package=${pinned}`, '--', 'pnpm', ...args] }];
}

export async function isOnPath({ environment, fileSystem }: BuildContext, name: string): Promise<boolean> {
  const names = process.platform === 'win32' ? [`${name}.cmd`, `${name}.exe`] : [name];
  for (const folder of (environment.PATH ?? environment.Path ?? '').split(delimiter).filter(Boolean)) {
    for (const one of names) if (await fileSystem.stat(join(folder, one))) return true;
  }
  return false;
}
