import { createHash, hash } from 'node:crypto';
import { type FileEntry, hasSettled, type Project } from '@treadle/core';

const known = new Map<string, { readonly stamp: string; readonly digest: string }>();

/** A short name for some plain data. */
export function keyOf(...parts: unknown[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 32);
}

/** The file itself, or those in the folder. */
export async function filesAt(project: Project, path: string): Promise<FileEntry[]> {
  return (await project.files(path).entries()).filter(({ status }) => status.kind === 'file');
}

/** Stands for the content of jars and folders, in their order. */
export async function digestOf(project: Project, paths: readonly string[]): Promise<string> {
  const lookedAt = Date.now();
  const parts: unknown[] = [];
  for (const member of paths) {
    for (const { path, relativePath, status } of await filesAt(project, member)) {
      const earlier = known.get(path);
      const digest = earlier?.stamp === status.stamp ? earlier.digest : await digestOfFile(project, path);
      if (hasSettled(status, lookedAt)) known.set(path, { stamp: status.stamp, digest });
      parts.push(relativePath, digest);
    }
    parts.push(null);
  }
  return keyOf(parts);
}

export async function digestOfFile({ context }: Project, path: string): Promise<string> {
  const content = createHash('sha256');
  for await (const chunk of context.fileSystem.openRead(path)) content.update(chunk);
  return content.digest('hex').slice(0, 32);
}
