import { dirname, relative, sep } from 'node:path';
import { isWithin } from '@treadle/core';

/** The way from `directory` to `path`, with `/` as its separator. */
export function pathFrom(directory: string, path: string): string {
  return relative(directory, path).replaceAll(sep, '/');
}

/** The folder, then each one above it, up to `last` if that is among them. */
export function foldersUp(directory: string, last?: string): string[] {
  const parent = dirname(directory);
  return directory === last || parent === directory ? [directory] : [directory, ...foldersUp(parent, last)];
}

/** Those of the folders that lie in none of the others. */
export function outermost(folders: readonly string[]): string[] {
  return [...new Set(folders)].filter((path) => !folders.some((other) => other !== path && isWithin(other, path)));
}

/** A pattern for a file tree that matches just this text. */
export function literalPattern(text: string): string {
  return text.replace(/[*?[\]{}]/g, '\\$&');
}

/** Patterns that exclude from the tree of `directory` those of the paths that lie below it. */
export function patternsBelow(directory: string, paths: readonly string[]): string[] {
  return paths
    .filter((path) => path !== directory && isWithin(directory, path))
    .map((path) => literalPattern(pathFrom(directory, path)));
}
