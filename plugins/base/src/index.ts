export { type BaseHandles, base } from './base-plugin.ts';
export { type CopyRequest, copy } from './copying/copy.ts';
export type { CopyItem, DuplicatesStrategy } from './copying/copy-plan.ts';
export { type CopyOptions, type CopySource, CopySpec, type LineFilter, type Renamer } from './copying/copy-spec.ts';
export { AbstractCopyTask } from './tasks/abstract-copy-task.ts';
export { Copy } from './tasks/copy.ts';
export { Delete } from './tasks/delete.ts';
export { type Argument, Exec } from './tasks/exec.ts';
export { Sync } from './tasks/sync.ts';
