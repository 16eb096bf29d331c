import { basename } from 'node:path';
import type { Project } from '@treadle/core';
import { compilerOf, type Jdk } from '@treadle/jvm';

interface SearchPaths {
  readonly classpath: readonly string[];
  /** Set if the sources are a module. */
  readonly modulePath?: readonly string[];
}

export function isModule(sources: readonly string[]): boolean {
  return sources.some((path) => basename(path) === 'module-info.java');
}

/** For a module's sources, moves the libraries that are modules themselves to the module path. */
export async function searchPathsFor(
  project: Project,
  jdk: Jdk,
  sources: readonly string[],
  paths: readonly string[],
): Promise<SearchPaths> {
  if (!isModule(sources)) return { classpath: paths };
  const modulePath = await compilerOf(project, jdk).findModules(paths);
  return { classpath: paths.filter((path) => !modulePath.includes(path)), modulePath };
}
