import { delimiter } from 'node:path';
import type { Project } from '@treadle/core';
import { type Jdk, localeFor } from '@treadle/jvm';
import type { SearchPaths } from '../compile/module-path.ts';
import { withArgumentFile } from './argument-file.ts';

const JVM_FLAGS = ['file.encoding=UTF-8', 'stderr.encoding=UTF-8', 'user.language=en'].map(
  (property) => `-J-D${property}`,
);

/** Runs javac or javadoc as a command, and returns all that it printed. */
export async function runJdkTool(
  project: Project,
  command: string,
  args: readonly string[],
): Promise<{ success: boolean; output: string }> {
  const { exitCode, stdout, stderr } = await withArgumentFile(project, args, (file) =>
    project.exec({
      command,
      args: [...JVM_FLAGS, file],
      environment: localeFor(project.context),
      captureOutput: true,
      ignoreExitCode: true,
    }),
  );
  return { success: exitCode === 0, output: (stdout + stderr).trim() };
}

/** An empty class path would mean the working folder, so the destination stands in for it. */
export function searchPathArguments({ classpath, modulePath = [] }: SearchPaths, destination: string): string[] {
  return [
    ...['-classpath', classpath.join(delimiter) || destination],
    ...(modulePath.length > 0 ? ['--module-path', modulePath.join(delimiter)] : []),
  ];
}

/** JDK 8 has no `--release`. */
export function releaseArguments(
  jdk: Jdk,
  release: number | undefined,
  tool: 'javac' | 'javadoc',
  checkApi = true,
): string[] {
  if (release === undefined) return [];
  const flags =
    checkApi && jdk.majorVersion > 8 ? ['--release'] : tool === 'javac' ? ['-source', '-target'] : ['-source'];
  return flags.flatMap((flag) => [flag, String(release)]);
}
