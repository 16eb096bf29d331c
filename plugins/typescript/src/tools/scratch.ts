import type { Directory, DirectoryProvider, Task } from '@treadle/core';

/** A folder for what a task's tool writes on the side. As an output, it also lets a task without others be cached. */
export function declareScratch(task: Task): DirectoryProvider {
  const scratch = task.project.layout.buildDirectory.dir(`tmp/${task.name}`);
  task.outputs.dir(scratch).withName('scratch');
  return scratch;
}

/** Such files hold paths of this machine, so they must be gone before the outputs are cached. */
export async function withEmptyFolder<T>(
  task: Task,
  scratch: DirectoryProvider,
  work: (folder: Directory) => Promise<T>,
): Promise<T> {
  const { fileSystem } = task.project.context;
  const folder = scratch.get();
  const empty = async (): Promise<void> => {
    for (const name of await fileSystem.list(folder.path)) await fileSystem.remove(folder.file(name).path);
  };
  await empty();
  return work(folder).finally(empty);
}
