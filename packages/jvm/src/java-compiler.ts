import { hasSettled, type Project } from '@treadle/core';
import { runJavacCommand } from './javac/command.ts';
import type { Compilation, CompilationResult } from './javac/compilation.ts';
import { compilerFlags } from './javac/worker-flags.ts';
import { type Jdk, OLDEST_FOR_WORKER } from './jdk/jdk.ts';
import { defineJvmWorker, type JvmWorker } from './worker/define-jvm-worker.ts';
import { WORKER_JAR } from './worker/jars.ts';

/** The javac of one JDK, in a warm JVM that all tasks share. */
export interface JavaCompiler {
  /** Errors in the sources are in the result, and are not thrown. */
  compile(compilation: Compilation): Promise<CompilationResult>;
  /** Those of the jars and class folders that have a `module-info` or an `Automatic-Module-Name`. */
  findModules(paths: readonly string[]): Promise<readonly string[]>;
  /** Those of the jars that name one of the classes, given as `java/util/List`, or that cannot be read. */
  findJarsReferringTo(jars: readonly string[], classes: readonly string[]): Promise<readonly string[]>;
}

let worker: JvmWorker<object, unknown> | undefined;

/** The compiler of a JDK. It declares no inputs, and starts no JVM until it is used. */
export function compilerOf(project: Project, jdk: Jdk): JavaCompiler {
  const ask = <Result>(method: keyof JavaCompiler, parameters: object): Promise<Result> => {
    worker ??= defineJvmWorker<object, unknown>('javac', {
      mainClass: 'treadle.worker.compile.CompilerWorker',
      jars: [WORKER_JAR],
      jvmArgs: compilerFlags(),
      threadSafe: true,
      idleSeconds: Infinity,
      trainingInput: { method: 'train' },
    });
    return worker.run(project, { method, ...parameters }, { jdk }) as Promise<Result>;
  };
  return {
    async compile(job) {
      if (jdk.majorVersion < OLDEST_FOR_WORKER) return runJavacCommand(project, jdk, job);
      return ask('compile', { ...job, stamps: await stampsOf(project, job.classpath) });
    },
    findModules: (paths) => ask('findModules', { paths }),
    findJarsReferringTo: async (jars, classes) =>
      ask('findJarsReferringTo', { jars, classes, stamps: await stampsOf(project, jars) }),
  };
}

/** The JVM keeps what it has read from a jar for as long as its stamp stays. Without one, it reads the jar each time. */
async function stampsOf({ context }: Project, paths: readonly string[]): Promise<Record<string, string>> {
  const [stamps, now] = [{} as Record<string, string>, Date.now()];
  for (const path of paths) {
    const status = await context.fileSystem.stat(path);
    if (status?.kind === 'file' && hasSettled(status, now)) stamps[path] = status.stamp;
  }
  return stamps;
}
