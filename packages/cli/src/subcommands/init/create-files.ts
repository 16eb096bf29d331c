import { closeSync, mkdirSync, openSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BuildError } from '@treadle/core';
import { errorMessage, selfAndAncestors } from '@treadle/engine';
import { type Files, isTaken, modeOf } from '../../files.ts';

export function requireFree(root: string, names: readonly string[]): void {
  const taken = names.filter((name) => isTaken(join(root, name)));
  if (taken.length === 0) return;
  throw new BuildError({
    code: 'files-exist',
    message: `'${root}' already has ${taken.join(', ')}. Nothing was written.`,
    hint: "Create the project in a new folder, with -p <folder>. If the build has a task 'init', run it as ':init'.",
  });
}

/** Creates all the files or none, and replaces nothing. */
export function createFiles(root: string, files: Files): void {
  const undo: (() => void)[] = [];
  try {
    for (const [name, content] of Object.entries(files)) {
      const file = join(root, name);
      for (const folder of [...selfAndAncestors(dirname(file))].filter((path) => !isTaken(path)).reverse()) {
        mkdirSync(folder);
        undo.unshift(() => rmdirSync(folder));
      }
      const descriptor = openSync(file, 'wx', modeOf(content));
      undo.unshift(() => rmSync(file));
      try {
        writeFileSync(descriptor, content);
      } finally {
        closeSync(descriptor);
      }
    }
  } catch (error) {
    for (const step of undo) step();
    throw new BuildError({
      code: 'cannot-write',
      message: `Cannot create the project in '${root}'. Nothing was written.`,
      detail: errorMessage(error),
      hint: 'Move what is in the way, or choose another folder with -p <folder>.',
    });
  }
}
