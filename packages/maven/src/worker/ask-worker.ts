import type { Project } from '@treadle/core';
import { defineJvmWorker, type Jdk, type JvmWorker } from '@treadle/jvm';
import { mavenWorkerJars } from '@treadle/jvm/host';
import type { ProgressOf, Requests } from './protocol.ts';

let worker: JvmWorker<object, unknown> | undefined;

/** Asks Maven's own libraries. Their JVM ends with the build, and takes credentials and connections along. */
export function askWorker<Method extends keyof Requests>(
  project: Project,
  jdk: Jdk,
  method: Method,
  parameters: Requests[Method]['parameters'],
  onProgress: (news: ProgressOf<Method>) => void = () => {},
): Promise<Requests[Method]['result']> {
  worker ??= defineJvmWorker<object, unknown>('maven', {
    mainClass: 'treadle.worker.MavenWorker',
    jars: mavenWorkerJars(),
    jvmArgs: ['-XX:+IgnoreUnrecognizedVMOptions', '-XX:TieredStopAtLevel=1'],
    threadSafe: true,
    idleSeconds: 0,
  });
  const options = { jdk, onProgress: (news: unknown) => onProgress(news as ProgressOf<Method>) };
  return worker.run(project, { method, ...parameters }, options) as Promise<Requests[Method]['result']>;
}
