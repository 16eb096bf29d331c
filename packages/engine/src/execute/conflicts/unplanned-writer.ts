import type { Task } from '@treadle/core';
import { isWithin } from '@treadle/core';
import { type DefaultProject, edgesOf, type FileInput, producersOf } from '@treadle/core/host';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { findTask } from '../../model/configured-build.ts';
import { knownOutputsOf } from '../../model/task-outputs.ts';
import { selfAndAncestors } from '../../system/paths.ts';

/**
 * Finds the task outside the plan that writes `path`, and to which `reader` has no relation. Only a path in a build
 * folder is looked into, since this creates all tasks of that project.
 */
export function findUnplannedWriter(
  build: ConfiguredBuild,
  reader: Task,
  input: FileInput,
  path: string,
  isPlanned: (task: Task) => boolean,
): Task | undefined {
  const owner = projectWithBuildFolderAround(build, path);
  if (!owner || producersOf(input.files).length > 0) return undefined;
  const edges = edgesOf(reader, (name, origin) => findTask(build, reader, name, origin));

  const writers = owner.tasks.names
    .flatMap((name) => {
      try {
        return owner.tasks.named(name).get();
      } catch {
        // A task that nobody asked for may not fail this build.
        return [];
      }
    })
    .filter((task) => knownOutputsOf(task).some((output) => isWithin(output, path)));
  const isRelated = (task: Task): boolean => isPlanned(task) || edges.some(({ target }) => target === task);
  return writers.some(isRelated) ? undefined : writers[0];
}

const buildFolders = new WeakMap<ConfiguredBuild, Map<string, DefaultProject>>();

function projectWithBuildFolderAround(build: ConfiguredBuild, path: string): DefaultProject | undefined {
  const folders =
    buildFolders.get(build) ??
    new Map(
      [...build.projects.values()].map((project) => [project.layout.buildDirectory.orUndefined()?.path ?? '', project]),
    );
  buildFolders.set(build, folders);
  for (const folder of selfAndAncestors(path)) if (folders.has(folder)) return folders.get(folder);
  return undefined;
}
