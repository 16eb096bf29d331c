import type { SettingsDefinition } from '@treadle/core';
import { DefaultProject, type ProjectIdentity, SharedFiles } from '@treadle/core/host';
import type { ReadRecord } from '../../files/reads/read-record.ts';
import type { EngineHost } from '../../host/engine-host.ts';
import { withScope } from '../../host/scope/task-scope.ts';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { UsageError } from '../../model/usage-error.ts';
import { below, selfAndAncestors } from '../../system/paths.ts';
import { registerHelpTasks } from '../help/help-tasks.ts';
import { checkSettings } from './check-settings.ts';
import { discoverProjects } from './discover-projects.ts';
import { resolveSettings } from './resolve-settings.ts';

/** Loads the scripts and runs them. Tasks are registered, and none is created. */
export async function configureBuild(
  host: EngineHost,
  currentDirectory: string,
  recordOf?: (project: DefaultProject) => ReadRecord,
): Promise<ConfiguredBuild> {
  const { source, context } = host;
  const { definition, settingsPlugins, conventions } = resolveSettings(await source.loadSettings());
  const identities = await findProjects(host, definition);
  context.projectPaths = identities.map(({ path }) => path);

  const commons = {
    sharedFiles: new SharedFiles(context.projectPaths),
    configuredFrom: conventions.size > 0 ? definition?.origin : undefined,
  };
  const projects = new Map(identities.map((identity) => [identity.path, new DefaultProject(identity, host, commons)]));
  const current = await findCurrentProject(host, [...projects.values()], currentDirectory);
  for (const project of projects.values()) {
    const script = await source.loadBuild(project.layout.projectDirectory.path);
    await withScope({ reads: project.configurationReads, record: recordOf?.(project) }, () => {
      for (const plugin of conventions.keys()) project.apply(plugin);
      return script && project.configure(script);
    });
  }
  const { sharedFiles } = commons;
  sharedFiles.complete();
  const build = { settings: definition?.settings ?? {}, settingsPlugins, conventions, projects, current, sharedFiles };
  registerHelpTasks(build);
  return build;
}

async function findProjects(host: EngineHost, definition: SettingsDefinition | undefined): Promise<ProjectIdentity[]> {
  const { files, compileGlobs, context, request } = host;
  const { rootDirectory } = context;
  const { name, include = [] } = definition?.settings ?? {};
  const discover = async (): Promise<ProjectIdentity[]> => {
    const found = await Promise.all(include.map((entry) => (typeof entry === 'function' ? entry(context) : entry)));
    const folders = found.flat();
    if (definition) checkSettings({ include: folders }, definition.origin, "A function in 'include' returned this.");
    // This is the engine's own reading, and none of the build logic's.
    return files.remember('projects', [JSON.stringify([name, folders])], (fileSystem) =>
      withScope({ record: undefined }, () =>
        discoverProjects(rootDirectory, definition, folders, fileSystem, compileGlobs),
      ),
    );
  };
  await request.watch?.add('the list of projects', [rootDirectory], async () => JSON.stringify(await discover()));
  return discover();
}

async function findCurrentProject(
  { context }: EngineHost,
  projects: readonly DefaultProject[],
  directory: string,
): Promise<DefaultProject> {
  const root = projects[0] as DefaultProject;
  for (const folder of selfAndAncestors(directory)) {
    const project = projects.find(({ layout }) => layout.projectDirectory.path === folder);
    if (project) return project;
    if (await root.layout.projectDirectory.dir(folder).file('build.treadle.ts').exists()) {
      const name = below(context.rootDirectory, folder);
      throw new UsageError({
        code: 'project-not-included',
        message: `The folder '${name}' has a build script, but is not a project of this build.`,
        location: { file: root.file('settings.treadle.ts').path },
        hint: `Add '${name}' to 'include', or give the folder a settings.treadle.ts of its own.`,
      });
    }
  }
  return root;
}
