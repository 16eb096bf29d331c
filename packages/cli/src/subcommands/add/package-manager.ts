import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BuildError } from '@treadle/core';
import { errorCode, selfAndAncestors } from '@treadle/engine';
import spawn from 'cross-spawn';
import { detect, getUserAgent } from 'package-manager-detector/detect';
import { isTaken, readText, toJson } from '../../files.ts';

/** How each is told to add development dependencies to the project in the current folder. */
const ADD: Readonly<Record<string, readonly string[]>> = {
  npm: ['install', '--save-dev'],
  pnpm: ['add', '--save-dev', '--ignore-workspace-root-check'],
  yarn: ['add', '--dev'],
  bun: ['add', '--dev'],
};

const NO_PEERS = '# Treadle gives its plugins the @treadle packages that they name as peers.\nlegacy-peer-deps=true\n';

/** The dependencies of the project in a folder, of whatever kind. */
export function dependenciesOf(directory: string): Record<string, string> {
  const manifest = manifestIn(directory);
  return { ...manifest?.optionalDependencies, ...manifest?.dependencies, ...manifest?.devDependencies };
}

/** Installs with the package manager whose lock file or `packageManager` field is nearest, or else with npm. */
export async function install(
  specs: readonly string[],
  { directory, rootDirectory }: { directory: string; rootDirectory: string },
  isOffline: boolean,
): Promise<void> {
  const detected = await detect({ cwd: directory });
  const manager = detected?.name ?? getUserAgent() ?? 'npm';
  const add = ADD[manager];
  if (!add) throw cannotInstall(`This project uses ${manager}, which Treadle cannot drive.`, 'Install it yourself.');
  const isClassicYarn = manager === 'yarn' && detected?.agent !== 'yarn@berry';
  const args = [...add, ...(isClassicYarn ? ['-W'] : []), ...(isOffline ? ['--offline'] : []), ...specs];

  const settings = (folder: string): string => join(folder, '.npmrc');
  if (
    manager === 'npm' &&
    directory !== rootDirectory &&
    isTaken(settings(rootDirectory)) &&
    !isInWorkspace(directory)
  ) {
    console.error(`npm does not read the root's .npmrc here. A registry or token belongs in ${settings(directory)}.`);
  }
  const undo = manifestIn(directory) ? [] : startManifest(directory, manager);
  console.log(`> ${manager} ${args.join(' ').replace(/\/\/[^/@\s]*@/g, '//***@')}`);
  const { status, error } = spawn.sync(manager, args, { cwd: directory, stdio: 'inherit' });
  if (status === 0) return;
  for (const step of undo) step();
  if (errorCode(error) === 'ENOENT') {
    throw cannotInstall(
      `This project uses ${manager}, which is not on the PATH.`,
      `Install ${manager}, and try again.`,
    );
  }
  throw cannotInstall(
    `${manager} could not install it.`,
    'Its message above says why. Check the name and the registry.',
  );
}

/** Without a package.json here, the package would go into one further up. Returns the steps that undo this. */
function startManifest(directory: string, manager: string): (() => void)[] {
  const [manifest, settings] = [join(directory, 'package.json'), join(directory, '.npmrc')];
  writeFileSync(manifest, toJson({ private: true, type: 'module' }), { flag: 'wx' });
  const undo = [() => rmSync(manifest)];
  // npm would fetch the latest core for the plugin, which need not be the one that runs.
  if (manager !== 'npm' || isInWorkspace(directory)) return undo;
  const before = isTaken(settings) ? readFileSync(settings) : undefined;
  if (before?.includes('legacy-peer-deps') || before?.includes(0)) return undo;
  appendFileSync(settings, before?.length && before.at(-1) !== 0x0a ? `\n${NO_PEERS}` : NO_PEERS);
  return [...undo, () => (before ? writeFileSync(settings, before) : rmSync(settings))];
}

function isInWorkspace(directory: string): boolean {
  return [...selfAndAncestors(directory)].some((folder) => manifestIn(folder)?.workspaces);
}

function manifestIn(directory: string): Record<string, Record<string, string> | undefined> | undefined {
  const file = join(directory, 'package.json');
  if (!existsSync(file)) return undefined;
  const text = readText(file) as string;
  try {
    return JSON.parse(text);
  } catch (error) {
    throw cannotInstall(`'${file}' is not JSON: ${(error as Error).message}`, 'Correct it, and try again.');
  }
}

function cannotInstall(message: string, hint: string): BuildError {
  return new BuildError({ code: 'install-failed', message, hint });
}
