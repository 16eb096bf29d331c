import { sep } from 'node:path';

/** Whether `path` is `directory` or lies in it. Both must be absolute and normalised. On Windows, case is ignored. */
export function isWithin(directory: string, path: string): boolean {
  const hasPrefix =
    path.startsWith(directory) || (sep === '\\' && path.toLowerCase().startsWith(directory.toLowerCase()));
  return hasPrefix && (path.length === directory.length || path[directory.length] === sep || directory.endsWith(sep));
}
