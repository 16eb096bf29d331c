import type { Directory, FileSource, Lazy, Project } from '@treadle/core';
import { planCopy } from './copy-plan.ts';
import type { CopyOptions } from './copy-spec.ts';
import { writeItems } from './write-items.ts';

/** What `copy` copies, and where to. */
export interface CopyRequest extends Omit<CopyOptions, 'into'> {
  readonly from: FileSource;
  /** The destination. */
  readonly into: Lazy<Directory | string>;
}

/** Copies at once, for use inside an action. It declares no inputs or outputs; a `Copy` task does. */
export async function copy(project: Project, { from, into, ...options }: CopyRequest): Promise<void> {
  const destination = project.objects.directoryProperty().convention(into).get();
  const settings = { duplicates: 'fail', keepLinks: false, includeEmptyDirs: true } as const;
  const items = await planCopy(project, [{ source: from, options: () => [options] }], settings);
  await writeItems(project.context, items, destination.path);
}
