import { AsyncResource } from 'node:async_hooks';
import { statSync } from 'node:fs';
import type { BuildContext, Project } from '@treadle/core';
import type { Jdk } from './jdk.ts';
import type { ProgressOf, Requests } from './protocol.ts';
import { jdkForWorker } from './toolchains.ts';
import { WorkerProcess } from './worker-process.ts';

const REPOSITORY_REQUESTS: readonly (keyof Requests)[] = [
  'readModule',
  'readMavenBuild',
  'describeModule',
  'fetchFile',
  'listVersions',
  'publish',
];
/** What a JVM and the system's libraries read once, when it starts. */
const READ_AT_START = /^(_?JAVA_|JDK_|LC_|LANG|TZ$|LD_|DYLD_|TMP|TEMP$|HOME$)/;

/** Asks a worker on a JDK, which starts with the first request and serves all tasks at once. */
export async function askWorker<Method extends keyof Requests>(
  project: Project,
  wanted: Jdk,
  method: Method,
  parameters: Requests[Method]['parameters'],
  onProgress: (news: ProgressOf<Method>) => void = () => {},
): Promise<Requests[Method]['result']> {
  const jdk = await jdkForWorker(project, wanted);
  const worker = await (REPOSITORY_REQUESTS.includes(method) ? repositoryWorker : compilerWorker)(project, jdk);
  const hear = AsyncResource.bind((news: unknown) => onProgress(news as ProgressOf<Method>));
  const result = await worker.request(method, parameters, project.context.signal, hear);
  return result as Requests[Method]['result'];
}

/** It ends with the build, and takes credentials and connections along. */
function repositoryWorker(project: Project, jdk: Jdk): WorkerProcess {
  return project.service<WorkerProcess>({
    id: `treadle.repository-worker ${import.meta.url} ${jdk.home}`,
    create: (context) => new WorkerProcess(jdk, context, 'repositories'),
    close: (worker) => worker.stop(),
  });
}

/** It stays warm for later builds. One that has died or hangs since the last is replaced. */
function compilerWorker(project: Project, jdk: Jdk): Promise<WorkerProcess> {
  const kept = project.service<{ worker: WorkerProcess; readonly startedWith: string }>({
    id: `treadle.compiler-worker ${import.meta.url} ${jdk.home}`,
    create: (context) => ({ worker: new WorkerProcess(jdk, context, 'compiler'), startedWith: startOf(jdk, context) }),
    isReusable: ({ worker, startedWith }, context) => worker.isIdle && startedWith === startOf(jdk, context),
    close: ({ worker }) => worker.stop(),
  });
  return project.service({
    id: `treadle.checked-compiler-worker ${import.meta.url} ${jdk.home}`,
    create: async (context) => {
      if (await kept.worker.adopt(context)) return kept.worker;
      await kept.worker.stop();
      kept.worker = new WorkerProcess(jdk, context, 'compiler');
      return kept.worker;
    },
    close: () => kept.worker.archiveClassesWhenIdle(),
  });
}

/** All that a JVM takes from its surroundings when it starts. Its working folder may have been replaced since. */
function startOf({ identity, java }: Jdk, { environment, rootDirectory }: BuildContext): string {
  const variables = Object.entries(environment).filter(([name]) => READ_AT_START.test(name));
  const files = [statSync(java).ctimeMs, statSync(rootDirectory).ino];
  return JSON.stringify([identity, files, process.umask(), variables.sort()]);
}
