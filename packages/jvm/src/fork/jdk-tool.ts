import { join } from 'node:path';
import type { Project } from '@treadle/core';
import { EXE, type Jdk } from '../jdk/jdk.ts';
import { withArgumentFile } from './argument-file.ts';
import { localeFor } from './locale.ts';

const JVM_FLAGS = ['file.encoding=UTF-8', 'stderr.encoding=UTF-8', 'user.language=en'].map(
  (property) => `-J-D${property}`,
);

/** Runs a tool of the JDK that takes an `@file` of arguments, such as `javadoc`. It returns all that the tool printed. */
export async function runJdkTool(
  project: Project,
  jdk: Jdk,
  tool: string,
  args: readonly string[],
): Promise<{ readonly success: boolean; readonly output: string }> {
  const { exitCode, stdout, stderr } = await withArgumentFile(project, args, (file) =>
    project.exec({
      command: join(jdk.home, 'bin', tool + EXE),
      args: [...JVM_FLAGS, file],
      environment: localeFor(project.context),
      captureOutput: true,
      ignoreExitCode: true,
    }),
  );
  return { success: exitCode === 0, output: (stdout + stderr).trim() };
}
