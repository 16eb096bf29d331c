import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { RegularFile, Task } from '@treadle/core';
import type { Pages } from './data.ts';

const DATA_VERSION = 1;

/** Writes a packed page with its data as one file, and prints its link. The users' text is only in its JSON. */
export async function writePage<Name extends keyof Pages>(
  { logger }: Task,
  file: RegularFile,
  name: Name,
  data: Pages[Name],
): Promise<void> {
  const page = await readFile(new URL(`./${name}.html`, import.meta.url), 'utf8');
  const json = JSON.stringify({ version: DATA_VERSION, ...data }).replaceAll('<', '\\u003c');
  await file.writeText(page.replace('id="data">', (tag) => tag + json));
  logger.lifecycle(`${/<title>(.*)<\/title>/.exec(page)?.[1]}: ${pathToFileURL(file.path).href}`);
}
