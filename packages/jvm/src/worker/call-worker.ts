import { AsyncResource } from 'node:async_hooks';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BuildError, isWithin, type Problem, type Project } from '@treadle/core';
import type { Diagnostic } from '../diagnostics/diagnostics.ts';
import type { Jdk } from '../jdk/jdk.ts';
import type { JvmWorkerDefinition, JvmWorkerOptions } from './definition.ts';
import { digestOf, keyOf } from './digest.ts';
import { API_JAR, requireOwnJars } from './jars.ts';
import type { Launch } from './launch.ts';
import { withJvm } from './pool.ts';
import { jarOf, readSource, type WorkerSource } from './source-jar.ts';
import type { Reply } from './worker-process.ts';

type Options = JvmWorkerOptions & { readonly jdk: Jdk };

const DEFAULT_IDLE_SECONDS = 30 * 60;

/** Has a worker answer one input, in a JVM that has its present code. */
export async function callWorker(
  project: Project,
  id: string,
  definition: JvmWorkerDefinition<unknown>,
  input: unknown,
  options: Options,
): Promise<unknown> {
  const source = definition.source && (await readSource(project, id, fileURLToPath(definition.source)));
  const launch = await prepare(project, id, definition, source, options);
  const hear = AsyncResource.bind(({ kind, value }: Reply): void => {
    if (kind === 'progress') options.onProgress?.(value);
    else if (kind === 'diagnostic') options.onDiagnostic?.(value as Diagnostic);
    else if (kind === 'stdout' || kind === 'stderr')
      for (const line of (value as string).replace(/\r?\n$/, '').split(/\r?\n/)) options.onLine?.(line, kind);
  });
  const { signal } = project.context;
  const { kind, value } = await withJvm(project, launch, (jvm) => jvm.request({ input }, signal, hear));
  if (kind === 'result') return value;
  if (kind === 'death') throw new BuildError(deathProblem(id, value as string));
  throw new BuildError(exceptionProblem(value as string, source), { cause: new Error(value as string) });
}

async function prepare(
  project: Project,
  id: string,
  definition: JvmWorkerDefinition<unknown>,
  source: WorkerSource | undefined,
  { jdk, classpath: tool = [], ...options }: Options,
): Promise<Launch> {
  const { mainClass, threadSafe = false, idleSeconds = DEFAULT_IDLE_SECONDS, trainingInput } = definition;
  const jvmArgs = [...(definition.jvmArgs ?? []), ...(options.jvmArgs ?? [])];
  const own = await ownJarsOf(project, id, definition.jars ?? []);
  const classpath = [...own.paths, ...tool];
  const digest = keyOf(own.digest, await digestOf(project, tool));
  const compiled = source ? [await jarOf(project, source, { id, jdk, classpath, digest, jvmArgs })] : [];
  // On Windows nothing can replace or delete a jar that a JVM has open.
  const locksOutputs =
    process.platform === 'win32' && tool.some((path) => isWithin(project.context.rootDirectory, path));
  return {
    id,
    key: keyOf(id, mainClass, definition.source, jdk.home, classpath, jvmArgs, threadSafe),
    digest: keyOf(digest, compiled),
    jdk,
    jvmArgs,
    classpath: [...compiled, ...classpath],
    mainClass,
    threadSafe,
    idleSeconds: locksOutputs ? 0 : idleSeconds,
    trainingInput,
  };
}

/** These are a plugin's code, and so are looked at once in a build. */
function ownJarsOf(project: Project, id: string, jars: readonly URL[]): Promise<{ paths: string[]; digest: string }> {
  return project.service({
    id: `treadle.worker-jars ${API_JAR} ${jars}`,
    async create() {
      requireOwnJars();
      const paths = [API_JAR, ...jars].map((jar) => fileURLToPath(jar));
      const missing = paths.find((path) => !existsSync(path));
      if (!missing) return { paths, digest: await digestOf(project, paths) };
      const message = `The JVM worker '${id}' needs '${missing}', which does not exist.`;
      throw new BuildError({ code: 'jvm-worker', message, hint: "Check its 'jars', or build them." });
    },
  });
}

/** It points at the innermost line of the worker's own source. */
function exceptionProblem(trace: string, source: WorkerSource | undefined): Problem {
  const [message = '', ...rest] = trace.trim().split(/\r?\n/);
  const detail = rest.filter((line) => !/^\s+(at |\.\.\. )/.test(line)).join('\n');
  const names = [...(source?.files.keys() ?? [])];
  const [location] = [...trace.matchAll(/^\s+at (?!treadle\.worker\.).*\((.+):(\d+)\)$/gm)].flatMap(
    ([, file, line]) => {
      const name = names.find((one) => basename(one) === file);
      return source && name ? { file: join(source.folder, name), line: Number(line) } : [];
    },
  );
  return { code: 'jvm-worker', message, detail, location };
}

function deathProblem(id: string, text: string): Problem {
  const [how, ...output] = text.trim().split('\n');
  const problem = { code: 'jvm-worker', message: `The JVM worker '${id}' ${how}.`, detail: output.join('\n') };
  if (text.includes('java.lang.OutOfMemoryError')) {
    const hint = "Give it more with a flag such as -Xmx2g, in the worker's jvmArgs or in JAVA_TOOL_OPTIONS.";
    return { ...problem, message: `The JVM worker '${id}' ran out of memory.`, hint };
  }
  if (/Could not create the Java Virtual Machine|initialization of (VM|boot layer)/.test(text))
    return { ...problem, message: `The JVM worker '${id}' could not start.`, hint: 'Check its jvmArgs.' };
  const hint = 'If the tool calls System.exit, have the worker call a part of it that returns instead.';
  return how?.includes('exit code') ? { ...problem, hint } : problem;
}
