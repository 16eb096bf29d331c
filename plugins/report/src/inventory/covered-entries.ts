import type { Project, Task } from '@treadle/core';
import { type InventoryEntry, inventory } from '@treadle/plugin-base';

/** A report covers its own project and those below it. */
export function covers({ path }: Pick<Project, 'path'>, projectPath: string): boolean {
  return path === ':' || projectPath === path || projectPath.startsWith(`${path}:`);
}

/** To be asked once all scripts have run. */
export function entriesOf(project: Project): InventoryEntry[] {
  return project.service(inventory).entries.filter(({ projectPath }) => covers(project, projectPath));
}

/** Also reacts to the entries that later scripts add. */
export function eachEntryOf(project: Project, react: (entry: InventoryEntry) => void): void {
  project.service(inventory).each((entry) => {
    if (covers(project, entry.projectPath)) react(entry);
  });
}

/** Whether the task's outputs are this build's. Those of any other may be of older sources. */
export function hasTakenPart({ outcome }: Task): boolean {
  return outcome !== undefined && outcome !== 'skipped';
}
