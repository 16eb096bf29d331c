import type { GlobCompiler } from './file-resolver.ts';
import type { PathFilter } from './walk.ts';

/** Globs over relative paths, such as `**\/*.java`. One that ends in `/` stands for all under that folder. */
export interface Patterns {
  /** Default: everything. */
  readonly include?: string | readonly string[];
  /** Wins over `include`. Excluding a folder excludes all that is in it. */
  readonly exclude?: string | readonly string[];
}

const NEVER_IN_A_TREE = new Set(['.git', '.hg', '.svn', '.DS_Store']);

export function patternFilter(patterns: Patterns, compile: GlobCompiler): PathFilter {
  const include = globsOf(patterns.include);
  const exclude = globsOf(patterns.exclude);
  const isIncluded = include.length > 0 ? compile(include) : () => true;
  const matchesExclude = exclude.length > 0 ? compile(exclude) : () => false;
  const isExcluded = (path: string): boolean =>
    NEVER_IN_A_TREE.has(path.slice(path.lastIndexOf('/') + 1)) || matchesExclude(path);
  return {
    key: JSON.stringify([include, exclude]),
    accepts: (path) => isIncluded(path) && !isExcluded(path),
    prunes: isExcluded,
  };
}

function globsOf(patterns: string | readonly string[] = []): string[] {
  return [patterns].flat().map((pattern) => (pattern.endsWith('/') ? `${pattern}**` : pattern));
}
