import { BuildError, type ExecOptions, type ExecResult, type Project } from '@treadle/core';
import type { Jdk } from '../jdk/jdk.ts';
import { jdkOf, toolchainOf } from '../jdk/toolchains.ts';
import { isTooLong, MOST_ARGUMENT_BYTES, withArgumentFile } from './argument-file.ts';
import { classPathArguments } from './class-path.ts';
import { localeFor } from './locale.ts';

/** How to start a JVM. The other members mean what they mean for `project.exec`. */
export interface JavaOptions extends Omit<ExecOptions, 'command' | 'args'> {
  /** Default: the project's toolchain. */
  readonly jdk?: Jdk;
  /** Flags for the JVM, such as `-Xmx1g`. */
  readonly jvmArgs?: readonly string[];
  /** Jars and folders of classes. */
  readonly classpath?: readonly string[];
  /** What to run, such as a main class or `-jar` and a file, and then its arguments. */
  readonly args: readonly string[];
}

/** Runs a program in a JVM of its own. From JDK 9 on, its class path and its arguments may have any length. */
export async function runJava(project: Project, options: JavaOptions): Promise<ExecResult> {
  const { jdk, jvmArgs = [], classpath, args, ...rest } = options;
  const { java, majorVersion } = jdk ?? (await jdkOf(project, toolchainOf(project).orUndefined()));
  const environment = { ...localeFor(project.context), ...rest.environment };
  const start = (...last: (readonly string[])[]): Promise<ExecResult> =>
    project.exec({ ...rest, command: java, args: [...jvmArgs, ...last.flat()], environment });

  const path = classpath ? classPathArguments(classpath) : [];
  if (majorVersion > 8 && isTooLong(args))
    return withArgumentFile(project, [...path, ...args], (file) => start([file]));
  if (!isTooLong(path)) return start(path, args);
  if (majorVersion > 8) return withArgumentFile(project, path, (file) => start([file], args));
  throw new BuildError({
    code: 'bad-class-path',
    message: `The class path is longer than ${MOST_ARGUMENT_BYTES} bytes, which is the limit with JDK 8.`,
    hint: 'Use a newer toolchain, and set release to 8.',
  });
}
