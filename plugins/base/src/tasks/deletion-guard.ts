import { isAbsolute, relative, sep } from 'node:path';
import { BuildError, type Project } from '@treadle/core';

export function contains(directory: string, path: string): boolean {
  const way = relative(directory, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** An empty string or a '..' in the wrong place must not cost anyone their sources. */
export function refuseToDeleteProject({ layout }: Project, path: string): void {
  if (!contains(path, layout.projectDirectory.path)) return;
  throw new BuildError({
    code: 'deletes-project',
    message: `Refusing to delete what is in '${path}', because the project itself is there.`,
    hint: 'Check the path: an empty string stands for the folder of the project.',
  });
}
