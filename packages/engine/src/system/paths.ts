import { dirname, join, sep } from 'node:path';
import { isWithin } from '@treadle/core';

/** The part of `path` below `directory`, with `/` as its separator. */
export function below(directory: string, path: string): string {
  const rest = path.slice(directory.endsWith(sep) ? directory.length : directory.length + 1);
  return sep === '/' ? rest : rest.replaceAll(sep, '/');
}

/** The path, then each folder above it. */
export function* selfAndAncestors(path: string): Generator<string> {
  for (let current = path, last = ''; current !== last; last = current, current = dirname(current)) yield current;
}

const HOME = '$TREADLE_HOME/';

/** Writes paths so that they stay the same when the checkout or Treadle's home is somewhere else. */
export class PortablePaths {
  constructor(
    readonly root: string,
    readonly home: string,
  ) {}

  of(path: string): string {
    const homeIsNearer = !isWithin(this.home, this.root);
    if (homeIsNearer && isWithin(this.home, path)) return HOME + below(this.home, path);
    if (!isWithin(this.root, path)) return path;
    const relative = below(this.root, path);
    return relative.startsWith(HOME) ? `./${relative}` : relative || '.';
  }

  resolve(portable: string): string {
    if (portable.startsWith(HOME)) return join(this.home, portable.slice(HOME.length));
    return /^([A-Za-z]:\\|[/\\])/.test(portable) ? portable : join(this.root, portable);
  }
}
