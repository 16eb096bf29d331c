import type { FileCollection } from '@treadle/core';

/** A project without sources has no classes folder, and javac would warn of it. */
export async function existingPaths(files: FileCollection): Promise<string[]> {
  const paths: string[] = [];
  for (const file of await files.files()) if (await file.exists()) paths.push(file.path);
  return paths;
}
