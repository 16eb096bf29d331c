import type { Task } from '@treadle/core';
import type { EngineHost } from '../../host/engine-host.ts';
import type { ConfiguredBuild } from '../../model/configured-build.ts';
import { ProjectReport } from '../../model/project-report.ts';
import type { RequestedTasks } from '../../plan/task-arguments.ts';
import { type Affected, AffectedSearch } from './affected-search.ts';
import { Changes } from './changes.ts';
import { differenceSince } from './git.ts';
import { TrialConfiguration } from './trial-configuration.ts';

/** Keeps the requested tasks of the projects that the changes since a Git ref affect, and reports the choice. */
export async function limitToAffected(
  requested: RequestedTasks,
  ref: string,
  build: ConfiguredBuild,
  host: EngineHost,
): Promise<RequestedTasks> {
  // A commit or a fetch changes the answer, and no file that the build reads.
  host.memory.record?.markUnverifiable('--affected asks Git anew each time');
  const difference = await differenceSince(ref, host);
  if ('noBaseBecause' in difference) {
    host.emit({ type: 'output', level: 'warn', text: `--affected leaves nothing out. ${difference.noBaseBecause}\n` });
    return requested;
  }

  const changes = await Changes.of(difference, build, host);
  // With no change there is nothing to find out, except for a watch, which learns from it what to wait for.
  const affected: Affected =
    changes.all.length > 0 || host.request.watch
      ? await TrialConfiguration.during(host, (trial) => new AffectedSearch(trial, changes).run())
      : new Map();
  const reasonFor = (path: string): string | undefined =>
    typeof affected === 'string' ? affected : affected.get(path);

  const paths = new Set(requested.tasks.map(({ project }) => project.path));
  host.emit({
    type: 'affected',
    ref,
    base: difference.base,
    changedFiles: changes.all.length,
    projects: [...paths].map((path) => ({ path, reason: reasonFor(path) })),
  });
  const isKept = (task: Task): boolean => task instanceof ProjectReport || reasonFor(task.project.path) !== undefined;
  return { ...requested, tasks: requested.tasks.filter(isKept) };
}
