import type { FileSystem } from '@treadle/core';
import { currentScope, type FileAccess, withScope } from '../host/task-scope.ts';

/** For each operation, what it does to each of its arguments. */
const OPERATIONS: Record<keyof FileSystem, readonly FileAccess[]> = {
  stat: ['look'],
  lstat: ['look'],
  list: ['list'],
  read: ['read'],
  write: ['write'],
  openRead: ['read'],
  openWrite: ['write'],
  copy: ['read', 'write'],
  rename: ['write', 'write'],
  makeDirectory: ['make-folder'],
  remove: ['write'],
  setMode: ['write'],
  readLink: ['look'],
  makeLink: ['write'],
  realPath: [],
};

/** The port, with each call reported to the running task's audit. */
export function auditedFileSystem(fileSystem: FileSystem): FileSystem {
  const operations = Object.entries(OPERATIONS).map(([name, accesses]) => {
    const operation = fileSystem[name as keyof FileSystem];
    const audited = (...args: string[]): unknown => {
      const audit = currentScope()?.audit;
      if (!audit) return Reflect.apply(operation, fileSystem, args);
      for (const [index, access] of accesses.entries()) audit(args[index] as string, access);
      // What the port does in node:fs has just been reported.
      return withScope({ audit: undefined }, () => Reflect.apply(operation, fileSystem, args));
    };
    return [name, audited];
  });
  return Object.fromEntries(operations);
}
