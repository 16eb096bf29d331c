import {
  BuildError,
  didYouMean,
  type Origin,
  type Plugin,
  type Settings,
  type SettingsPlugin,
  type Task,
} from '@treadle/core';
import type { DefaultProject, SharedFiles } from '@treadle/core/host';

/** What the scripts have made. */
export interface ConfiguredBuild {
  readonly settings: Settings;
  /** Each plugin has the settings plugin that listed it, or `undefined` if the settings script did. */
  readonly settingsPlugins: ReadonlyMap<SettingsPlugin, SettingsPlugin | undefined>;
  /** The plugins for all projects, in the same way. */
  readonly conventions: ReadonlyMap<Plugin, SettingsPlugin | undefined>;
  /** By path, in Gradle's order. */
  readonly projects: ReadonlyMap<string, DefaultProject>;
  /** The project that task names on the command line are relative to. */
  readonly current: DefaultProject;
  readonly sharedFiles: SharedFiles;
}

/** The task that a script names: a path, or a name in the task's own project. Scripts may not abbreviate. */
export function findTask(build: ConfiguredBuild, from: Task, reference: string, origin: Origin): Task {
  const cut = reference.lastIndexOf(':');
  const own = from.project.path;
  const prefix = reference.slice(0, Math.max(cut, 0));
  const path = cut < 0 ? own : reference.startsWith(':') ? prefix || ':' : childPath(own, prefix);
  const name = reference.slice(cut + 1);
  const project = build.projects.get(path);
  const task = project?.tasks.find(name);
  if (task) return task.get();
  throw new BuildError({
    code: 'unknown-task',
    message: `Task '${from.path}' refers to '${reference}', but ${
      project ? `${describeProject(project)} has no such task` : `there is no project '${path}'`
    }.`,
    location: origin,
    hint:
      (project ? didYouMean(name, project.tasks.names) : didYouMean(path, build.projects.keys())) ??
      "Register it, or run 'treadle tasks --all' to list the tasks.",
  });
}

export function projectsFrom(build: ConfiguredBuild, top: DefaultProject): DefaultProject[] {
  const prefix = childPath(top.path, '');
  return [...build.projects.values()].filter((project) => project === top || project.path.startsWith(prefix));
}

export function childrenOf(build: ConfiguredBuild, parent: DefaultProject): DefaultProject[] {
  return [...build.projects.values()].filter(({ name, path }) => path === childPath(parent.path, name));
}

export function describeProject(project: DefaultProject): string {
  return project.path === ':' ? `root project '${project.name}'` : `project '${project.path}'`;
}

export function childPath(parent: string, name: string): string {
  return parent === ':' ? `:${name}` : `${parent}:${name}`;
}

export function compareProjectPaths(a: string, b: string): number {
  const depth = (path: string): number => (path === ':' ? 0 : path.split(':').length);
  return depth(a) - depth(b) || compareText(a, b);
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
