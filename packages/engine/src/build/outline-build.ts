import type { Task } from '@treadle/core';
import { stateOf } from '@treadle/core/host';
import { EngineHost } from '../host/engine-host.ts';
import type { BuildRequest } from '../host/request.ts';
import { captureOutput } from '../host/scope/capture-output.ts';
import { withScope } from '../host/scope/task-scope.ts';
import type { ConfiguredBuild } from '../model/configured-build.ts';
import { configureBuild } from './configure/configure-build.ts';

export interface TaskOutline {
  readonly project: string;
  readonly name: string;
  readonly description: string | undefined;
  readonly options: readonly { readonly name: string; readonly description: string; readonly takesValue: boolean }[];
}

export interface BuildOutline {
  /** The path of the project that task names are relative to. */
  readonly current: string;
  readonly tasks: readonly TaskOutline[];
}

/** Configures a build in silence, and says which tasks it has. It runs none, and throws what a script throws. */
export async function outlineBuild(request: BuildRequest): Promise<BuildOutline> {
  const host = new EngineHost(request, () => {});
  const restoreOutput = captureOutput();
  try {
    return await withScope({ write() {} }, async () => outlineOf(await configureBuild(host, request.currentDirectory)));
  } finally {
    await Promise.all([host.services.closeAll(), host.processes.stopAll()]);
    if (!request.memory) await host.memory.close();
    restoreOutput();
  }
}

function outlineOf({ current, projects }: ConfiguredBuild): BuildOutline {
  const tasks = [...projects.values()].flatMap(({ path, tasks }) =>
    [...tasks.names].map((name): TaskOutline => {
      try {
        const task: Task = tasks.named(name).get();
        const options = stateOf(task).options.map(({ name, description, type }) => ({
          name,
          description,
          takesValue: type !== 'boolean',
        }));
        return { project: path, name, description: task.description, options };
      } catch {
        // Running the task will say what is wrong with it. The others are still of use.
        return { project: path, name, description: undefined, options: [] };
      }
    }),
  );
  return { current: current.path, tasks };
}
