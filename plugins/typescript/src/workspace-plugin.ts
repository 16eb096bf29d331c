import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import {
  type BuildContext,
  BuildError,
  captureOrigin,
  definePlugin,
  defineSettingsPlugin,
  didYouMean,
  isWithin,
  type Origin,
  type Project,
  type SettingsPlugin,
} from '@treadle/core';
import type { TypeScriptHandles } from './handles.ts';
import { registerInstall } from './install/install-packages.ts';
import { addWorkspaceToInventory } from './inventory/entries.ts';
import { MANIFEST } from './npm/manifest.ts';
import { findMembers, PNPM_SETTINGS, readWorkspace, type Workspace } from './npm/workspace.ts';
import { packageSet } from './packages/package-set.ts';
import { isTextList } from './support/data-files.ts';
import { pathFrom } from './support/paths.ts';
import { OTHER_BUILD_FOLDER, typescript } from './typescript-plugin.ts';

/** What `typescriptWorkspace` takes. */
export interface WorkspaceOptions {
  /** Configures each package, before its own script runs. */
  readonly each?: (ts: TypeScriptHandles, project: Project) => unknown;
  /** The workspace's folder, relative to the root of the build. Default: that root. */
  readonly directory?: string;
  /** Globs for the folders of packages that are not to be projects, relative to the workspace. */
  readonly exclude?: readonly string[];
  /** With `false`, `installPackages` is SKIPPED. */
  readonly install?: boolean;
}

const OPTIONS: Readonly<Record<string, readonly [string, (value: unknown) => boolean]>> = {
  each: ['a function', (value) => typeof value === 'function'],
  directory: ['a path', (value) => typeof value === 'string'],
  exclude: ['a list of globs', isTextList],
  install: ['true or false', (value) => typeof value === 'boolean'],
};

/** For the settings: makes a project of each package of an npm or pnpm workspace, and applies `typescript` to it. */
export function typescriptWorkspace(options: WorkspaceOptions = {}): SettingsPlugin {
  const origin = captureOrigin();
  checkOptions(options, origin);
  const { each, directory = '.', exclude = [], install = true } = options;
  const id = directory === '.' ? 'typescript-workspace' : `typescript-workspace (${directory})`;
  let members: readonly string[] = [];
  let withOwnBuildFolder: readonly string[] = [];

  async function include(context: BuildContext): Promise<string[]> {
    const root = resolve(context.rootDirectory, directory);
    const workspace = await readRoot(context, root, origin);
    const patterns = [...workspace.patterns, ...exclude.map((glob) => `!${glob}`)];
    members = await findMembers(context, { root, patterns });
    // Observed and not read through Treadle, since the status of such a folder changes with each build.
    withOwnBuildFolder = await context.observe("the packages' build folders", () => members.filter(ownsBuildFolder));
    return [root, ...members]
      .filter((folder) => isWithin(context.rootDirectory, folder))
      .map((folder) => pathFrom(context.rootDirectory, folder));
  }

  const convention = definePlugin(id, (project) => {
    const { layout, context } = project;
    const folder = layout.projectDirectory.path;
    if (folder === resolve(context.rootDirectory, directory)) {
      const workspace = project.service(packageSet).workspaceAt(project, folder) as Workspace;
      registerInstall(project, workspace).configure((task) => Object.assign(task, { enabled: install }));
      addWorkspaceToInventory(project, workspace);
    }
    if (!members.includes(folder)) return undefined;
    if (withOwnBuildFolder.includes(folder)) layout.buildDirectory.set(OTHER_BUILD_FOLDER);
    const handles = project.apply(typescript);
    const result = each?.(handles, project);
    // So that an async function is refused, as it is for any plugin.
    return result instanceof Promise ? result : undefined;
  });
  return defineSettingsPlugin(id, () => ({ include: [include], allProjects: [convention] }));
}

async function readRoot({ fileSystem }: BuildContext, root: string, location: Origin): Promise<Workspace> {
  const texts = new Map<string, string>();
  for (const file of [MANIFEST, PNPM_SETTINGS].map((name) => join(root, name))) {
    if (!(await fileSystem.stat(file))) continue;
    const bytes = await fileSystem.read(file);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    texts.set(file, new TextDecoder(encoding).decode(bytes));
  }
  const workspace = readWorkspace((file) => texts.get(file), root);
  if (workspace && workspace.patterns.length > 0) return workspace;
  throw new BuildError({
    code: 'no-workspace',
    message: `There is no workspace in '${root}'.`,
    detail: `It takes 'packages' in ${PNPM_SETTINGS}, or 'workspaces' in ${MANIFEST}.`,
    location,
    hint: "Give its folder as 'directory'. For a single package, call project.apply(typescript) in build.treadle.ts.",
  });
}

/** Whether a package has a folder named `build` that is not Treadle's, which `clean` must not delete. */
function ownsBuildFolder(directory: string): boolean {
  const build = `${directory}${sep}build`;
  return !existsSync(`${build}${sep}.treadle`) && existsSync(build);
}

function checkOptions(options: WorkspaceOptions, location: Origin): void {
  for (const [key, value] of Object.entries(options)) {
    const rule = OPTIONS[key];
    if (rule && (value === undefined || rule[1](value))) continue;
    throw new BuildError({
      code: 'bad-settings',
      message: rule
        ? `The option '${key}' of typescriptWorkspace must be ${rule[0]}.`
        : `typescriptWorkspace has no option '${key}'.`,
      location,
      hint: rule ? undefined : (didYouMean(key, Object.keys(OPTIONS)) ?? `Use: ${Object.keys(OPTIONS).join(', ')}.`),
    });
  }
}
