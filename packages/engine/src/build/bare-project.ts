import type { Project } from '@treadle/core';
import { EngineHost } from '../host/engine-host.ts';
import type { BuildRequest } from '../host/request.ts';
import type { BuildSource } from '../model/build-source.ts';
import type { BuildListener } from '../model/events.ts';
import { configureBuild } from './configure/configure-build.ts';

const NO_SCRIPTS: BuildSource = {
  loadSettings: async () => undefined,
  loadBuild: async () => undefined,
  findPlugin: (id) => {
    throw new Error(`A project without scripts has no plugin '${id}'.`);
  },
  isUserFile: () => false,
  codeOfProject: async () => ({}),
  codeOfClass: async () => undefined,
};

/** Lends a command a project that no script has configured, for its files and services. It stores nothing there. */
export async function withBareProject<T>(
  request: Omit<BuildRequest, 'createSource' | 'taskArguments' | 'currentDirectory'>,
  listener: BuildListener,
  use: (project: Project) => Promise<T>,
): Promise<T> {
  const currentDirectory = request.rootDirectory;
  const host = new EngineHost(
    { ...request, currentDirectory, taskArguments: [], createSource: () => NO_SCRIPTS },
    listener,
  );
  try {
    return await use((await configureBuild(host, currentDirectory)).current);
  } finally {
    await Promise.all([host.services.closeAll(), host.processes.stopAll(), host.memory.services.closeAll()]);
  }
}
