import { fileURLToPath } from 'node:url';
import { BuildError, type ConfigurableFileCollection, type ListProperty, type Project, type Task } from '@treadle/core';
import { type Diagnostic, reportDiagnostics } from '../diagnostics/diagnostics.ts';
import { existingPaths } from '../fork/class-path.ts';
import { type Jdk, OLDEST_FOR_WORKER } from '../jdk/jdk.ts';
import { JvmTask } from '../jdk/jvm-task.ts';
import { jdkAtLeast, jdkOf } from '../jdk/toolchains.ts';
import { checkDefinition, type JvmWorkerDefinition, type JvmWorkerOptions } from './definition.ts';

/** A Java entry point that runs in a warm JVM. Its input and its output travel as JSON. */
export interface JvmWorker<Input, Output> {
  readonly id: string;
  /** Makes the worker's code, class path, flags and JDK inputs of a task. Call it once, while the task is configured. */
  usedBy(task: Task): TaskWorker<Input, Output>;
  /**
   * Runs it without declaring anything, for work that no task owns or whose inputs the caller declares. A worker with a
   * `source` cannot be run so, since an edit of that would go unnoticed.
   */
  run(project: Project, input: Input, options?: JvmWorkerOptions): Promise<Output>;
}

/** A worker as one task uses it. It runs on the task's `toolchain`, if that is a `JvmTask`, or else on the project's. */
export interface TaskWorker<Input, Output> {
  /** The tool. Tasks share a JVM if this, the flags and the JDK are the same. */
  readonly classpath: ConfigurableFileCollection;
  /** Further flags for the JVM, such as `-Xmx2g`. */
  readonly jvmArgs: ListProperty<string>;
  /** What the worker prints is the task's output, and what it reports are the task's problems. An error is thrown. */
  run(input: Input, options?: Pick<JvmWorkerOptions, 'onProgress'>): Promise<Output>;
}

/** Defines a worker. Nothing is compiled or started until a task runs it. */
export function defineJvmWorker<Input, Output = void>(
  id: string,
  definition: JvmWorkerDefinition<Input>,
): JvmWorker<Input, Output> {
  checkDefinition(id, definition);
  const jdkFor = (project: Project, preferred?: Jdk): Promise<Jdk> =>
    jdkAtLeast(project, Math.max(definition.oldestJava ?? 0, OLDEST_FOR_WORKER), preferred);

  async function call(project: Project, input: Input, options: JvmWorkerOptions): Promise<Output> {
    // A build with nothing to do has no use for that code.
    const { callWorker } = await import('./call-worker.ts');
    const jdk = await jdkFor(project, options.jdk);
    return (await callWorker(project, id, definition, input, { ...options, jdk })) as Output;
  }

  function usedBy(task: Task): TaskWorker<Input, Output> {
    const { project, inputs, logger } = task;
    const { source, jars = [] } = definition;
    const classpath = project.files();
    const jvmArgs = project.objects.listProperty<string>();
    const findJdk = async (): Promise<Jdk> =>
      jdkFor(project, task instanceof JvmTask ? await jdkOf(project, task.toolchain.orUndefined()) : undefined);
    const identity = project.providers.of(async () => (await findJdk()).identity);

    if (source) inputs.files(fileURLToPath(source)).withName(`${id}.source`).withPathSensitivity('relative');
    inputs
      .files(...jars.map((jar) => fileURLToPath(jar)), classpath)
      .withName(`${id}.classpath`)
      .asClasspath();
    inputs.property(`${id}.mainClass`, definition.mainClass);
    inputs.property(
      `${id}.jvmArgs`,
      jvmArgs.map((own) => [...(definition.jvmArgs ?? []), ...own]),
    );
    inputs.property(`${id}.jdk`, identity);

    const run: TaskWorker<Input, Output>['run'] = async (input, { onProgress } = {}) => {
      const diagnostics: Diagnostic[] = [];
      const report = (): void => reportDiagnostics(task, { code: id, name: id }, diagnostics);
      const output = await call(project, input, {
        jdk: await findJdk(),
        classpath: await existingPaths(classpath),
        jvmArgs: jvmArgs.get(),
        onLine: (line, stream) => logger[stream === 'stdout' ? 'quiet' : 'error'](line),
        onDiagnostic: (diagnostic) => diagnostics.push(diagnostic),
        onProgress,
      }).catch((failure) => {
        // Many tools throw to say that they found errors. Those then say more than the exception does.
        if (failure instanceof BuildError && diagnostics.some(({ severity }) => severity === 'error'))
          logger.error(failure.message);
        report();
        throw failure;
      });
      report();
      return output;
    };
    return { classpath, jvmArgs, run };
  }

  return {
    id,
    usedBy,
    async run(project, input, options = {}) {
      if (!definition.source) return call(project, input, options);
      throw new BuildError({
        code: 'jvm-worker',
        message: `The JVM worker '${id}' has a source, which must be an input of the task that runs it.`,
        hint: 'Call usedBy(task) while the task is configured, and run what that returns.',
      });
    },
  };
}
