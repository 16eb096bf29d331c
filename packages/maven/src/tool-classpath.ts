import { captureOrigin, type FileCollection, isProvider, type Lazy, type Project } from '@treadle/core';
import { jdkAtLeast } from '@treadle/jvm';
import { type ModuleNotation, modulesOf } from './catalog/catalog.ts';
import { parseNotation } from './coordinates/notation.ts';
import { resolverOf } from './resolver.ts';

/** How a tool's class path is resolved. */
export interface ToolOptions {
  /** Whether what the modules need comes along. Default: it does. */
  readonly transitive?: boolean;
  /** The oldest Java that runs the tool, as in the definition of its worker. Default: 17. */
  readonly oldestJava?: number;
}

/**
 * The jars of a tool, from the project's repositories. The modules are read and resolved only when a task needs the
 * files. `name` is what `treadle dependencies` and `treadle.lock` call them.
 */
export function toolClasspath(
  project: Project,
  name: string,
  modules: Lazy<ModuleNotation | readonly ModuleNotation[]>,
  { transitive = true, oldestJava = 17 }: ToolOptions = {},
): FileCollection {
  const origin = captureOrigin();
  const set = resolverOf(project).define(name, () => ({
    dependencies: [isProvider(modules) ? modules.get() : modules]
      .flat()
      .flatMap((notation) => modulesOf(notation) ?? parseNotation(String(notation)))
      .map((module) => ({ ...module, origin, ...(!transitive && { exclusions: [{ group: '*', name: '*' }] }) })),
    javaVersion: async () => (await jdkAtLeast(project, oldestJava)).majorVersion,
    isImplicit: true,
  }));
  return project.files(async () => (await set.resolve()).files);
}
