import { delimiter } from 'node:path';
import { BuildError, type FileCollection } from '@treadle/core';

/** The paths of those members that exist. A project without sources has no classes folder, and tools would warn of it. */
export async function existingPaths(files: FileCollection): Promise<string[]> {
  const paths: string[] = [];
  for (const file of await files.files()) if (await file.exists()) paths.push(file.path);
  return paths;
}

export function classPathArguments(classpath: readonly string[]): string[] {
  const awkward = classpath.find((path) => path.includes(delimiter));
  if (!awkward) return ['-cp', classpath.join(delimiter)];
  throw new BuildError({
    code: 'bad-class-path',
    message: `Java cannot have '${awkward}' on a class path, because '${delimiter}' separates the entries.`,
    hint: `Move it to a path without '${delimiter}'.`,
  });
}
