import { BuildError, isWithin, type Project } from '@treadle/core';

/** An empty string or a '..' in the wrong place must not cost anyone their sources. */
export function refuseToDeleteProject({ layout }: Project, path: string): void {
  if (!isWithin(path, layout.projectDirectory.path)) return;
  throw new BuildError({
    code: 'deletes-project',
    message: `Refusing to delete what is in '${path}', because the project itself is there.`,
    hint: 'Check the path: an empty string stands for the folder of the project.',
  });
}
