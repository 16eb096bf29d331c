import fs from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Settings } from '@treadle/core';
import { loadedCopies } from '@treadle/core/host';
import { diskStorage, memoryStorage } from './folders/storage.ts';
import { copySources, linkFolder } from './folders/tree.ts';
import type { BuildResult } from './model/build-result.ts';
import type { BuildScripts, TestBuild } from './model/test-build.ts';
import { cliRunner } from './runners/cli-runner.ts';
import { type BuildKind, DefaultTestBuild } from './runners/default-test-build.ts';
import { functionSource, scriptsByFolder } from './runners/function-source.ts';
import { inProcessRunner } from './runners/in-process-runner.ts';

/** The options of `memoryBuild`. */
export interface MemoryBuildOptions {
  /** Stands for `settings.treadle.ts`. The projects come from the scripts. Default: a root project named `test`. */
  readonly settings?: Omit<Settings, 'include'>;
}

/** The options of `diskBuild`. */
export interface DiskBuildOptions extends MemoryBuildOptions {
  /** A folder that keeps downloaded dependencies. Default: a temporary one, which the builds of a process share. */
  readonly downloads?: string | URL;
}

/** The options of `cliBuild`. A relative path starts at the working folder. */
export interface CliBuildOptions extends Pick<DiskBuildOptions, 'downloads'> {
  /** A folder to start from. It is copied, without `node_modules` and without what builds left in it. */
  readonly from?: string | URL;
  /** The folders of packages that the scripts may import by name, such as `'.'` for the plugin under test. */
  readonly packages?: readonly (string | URL)[];
}

/** A build in this process and in memory, for tasks that reach files only through Treadle's API. It takes milliseconds. */
export function memoryBuild(scripts: BuildScripts, options: MemoryBuildOptions = {}): TestBuild {
  return inProcessBuild(scripts, options, { storage: memoryStorage(), explain: explainMissingDisk });
}

/** A build in this process and in a temporary folder, for tasks that use `node:fs`, programs or Java. */
export function diskBuild(scripts: BuildScripts, options: DiskBuildOptions = {}): TestBuild {
  return inProcessBuild(scripts, options, { storage: diskStorage(options.downloads && pathOf(options.downloads)) });
}

/** A build that the real command runs in a temporary folder, from real script files. */
export function cliBuild({ from, packages = [], downloads }: CliBuildOptions = {}): TestBuild {
  const build = new DefaultTestBuild({ storage: diskStorage(downloads && pathOf(downloads)), openRunner: cliRunner });
  if (from) copySources(fs, folderOf(from), build.root, (name) => basename(name) === 'node_modules');
  for (const folder of packages.map(folderOf)) linkFolder(fs, build.path(`node_modules/${nameOf(folder)}`), folder);
  return build;
}

function inProcessBuild(
  scripts: BuildScripts,
  { settings = {} }: MemoryBuildOptions,
  kind: Omit<BuildKind, 'openRunner'>,
): TestBuild {
  requireOneCore();
  const byFolder = scriptsByFolder(scripts ?? {});
  if (byFolder.size === 0 || [...byFolder.values()].some((script) => typeof script !== 'function')) {
    throw new Error('A build needs a function as its script, such as (project) => project.apply(myPlugin).');
  }
  const build = new DefaultTestBuild({
    ...kind,
    openRunner: (site) => inProcessRunner(site, functionSource(site.root, scripts, settings)),
  });
  for (const folder of byFolder.keys()) build.fs.mkdirSync(build.path(folder), { recursive: true });
  return build;
}

function requireOneCore(): void {
  const copies = loadedCopies();
  if (copies.length < 2) return;
  throw new Error(
    `This process has loaded @treadle/core twice, and the tasks of one copy mean nothing to the other:\n  ${copies.join('\n  ')}\n` +
      'Install @treadle/core and @treadle/testkit at the same version, and let Node load them rather than a bundler.',
  );
}

function explainMissingDisk({ problems }: BuildResult): string | undefined {
  return problems.some(({ code, message }) => code === 'exec-failed' || /\bENOTDIR\b|\bJDK\b/.test(message))
    ? 'The files of a memoryBuild are not on disk. For a task that uses node:fs, a program or Java, use diskBuild.'
    : undefined;
}

function pathOf(place: string | URL): string {
  return resolve(place instanceof URL ? fileURLToPath(place) : place);
}

function folderOf(place: string | URL): string {
  const path = pathOf(place);
  if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
  throw new Error(`There is no folder '${path}'. For one beside the test, write new URL('…', import.meta.url).`);
}

function nameOf(packageFolder: string): string {
  const file = join(packageFolder, 'package.json');
  const name = fs.existsSync(file) && JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')).name;
  if (name) return name;
  throw new Error(`'${packageFolder}' is not a package: it has no package.json with a name.`);
}
