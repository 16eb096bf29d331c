import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BUNDLE } from '../generators/npm-build.js';
import { readZip } from '../system/zip.js';
import { classDigests, digest } from './outputs.js';

/**
 * What a kind of build makes in the folder of one project.
 *
 * @typedef {object} Artifacts
 * @property {(folder: string, tool: Tool) => string[]} files
 * @property {(project: string, file: string) => [string, string][]} digests
 * @property {(tool: Tool) => string[]} [folders] All that a clean build starts without.
 * @property {number} [leastTasks] That a clean build runs in each project.
 * @property {(site: object) => string} [editedSource]
 * @property {(site: object, folder: string, tool: Tool) => Buffer | undefined} [editedOutput]
 *
 * @typedef {import('../tools/tool.js').Tool} Tool
 */

/** @type {Record<import('../builds.js').Build['kind'], Artifacts>} */
export const ARTIFACTS = {
  java: {
    files: (folder, tool) => [jarIn(folder, tool)],
    digests: (project, file) => classDigests(project, readFileSync(file)),
    folders: (tool) => [tool.folders.outputs],
    leastTasks: 2,
    editedSource: ({ className }) => join('src', 'main', 'java', `${className}.java`),
    editedOutput: ({ className }, folder, tool) =>
      readZip(readFileSync(jarIn(folder, tool)))
        .find(({ name }) => name === `${className}.class`)
        ?.read(),
  },
  npm: {
    files: (folder) => [join(folder, BUNDLE.output)],
    digests: wholeFile,
  },
  typescript: {
    files: (folder) => readdirSync(join(folder, 'dist')).map((name) => join(folder, 'dist', name)),
    digests: wholeFile,
    folders: () => ['dist', 'build'],
    leastTasks: 1,
    editedSource: ({ source }) => source,
    editedOutput: ({ output }, folder) => readFileSync(join(folder, 'dist', output)),
  },
};

function wholeFile(project, file) {
  return [[`${project}: ${basename(file)}`, digest(readFileSync(file))]];
}

function jarIn(projectFolder, tool) {
  const folder = join(projectFolder, tool.folders.jars);
  const jars = readdirSync(folder).filter((name) => name.endsWith('.jar'));
  if (jars.length !== 1) throw new Error(`Expected one jar in ${folder}, but found ${jars.length}.`);
  return join(folder, jars[0]);
}
