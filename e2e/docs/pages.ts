import fs from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from '../support/workspace.ts';

export const read = (name) => fs.readFileSync(join(REPOSITORY, name), 'utf8');

/** The manual's pages, relative to the repository. */
export const pages = [
  'README.md',
  ...fs
    .readdirSync(join(REPOSITORY, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];
