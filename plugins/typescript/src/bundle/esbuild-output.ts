import { resolve } from 'node:path';
import type { ToolError } from '../tools/tool-errors.ts';

const ERROR = /^\S+ \[ERROR\] (.*)(?:\r?\n\r?\n {4}(.+):(\d+):(\d+):$)?/gm;

/** Reads the errors that esbuild printed in `directory`. Its columns count from 0. */
export function parseEsbuildErrors(text: string, directory: string): ToolError[] {
  return [...text.matchAll(ERROR)].map(([, message, file, line, column]) => ({
    text: message as string,
    location: file ? { file: resolve(directory, file), line: Number(line), column: Number(column) + 1 } : undefined,
  }));
}

/** The files that went into a bundle, by its metafile. */
export function bundledFiles(metafile: string, directory: string): string[] {
  const names = Object.keys(JSON.parse(metafile).inputs);
  const files = names
    .filter((name) => !/^(<|\(disabled\):)/.test(name))
    .map((name) => name.replace(/ with \{.*\}$/, ''));
  // The part after '?' or '#' is a suffix of the import, unless it is in the name.
  return files.flatMap((name) => [name, name.replace(/[?#][^/]*$/, '')]).map((name) => resolve(directory, name));
}
