import { commonsLang } from './generators/commons-lang.js';
import { javaBuild } from './generators/java-build.js';
import { npmBuild } from './generators/npm-build.js';
import { typescriptBuild } from './generators/typescript-build.js';

/**
 * The sources and shape of a build. Each tool adds its own scripts to its own copy.
 *
 * @typedef {object} Build
 * @property {string} name
 * @property {'java' | 'npm' | 'typescript'} kind
 * @property {import('./generators/tree.js').Project[]} projects
 * @property {number} [javaVersion] For javac's -source and -target. Default: the JDK's own.
 * @property {{ literal: string } & ({ className: string } | { source: string, output: string })} [editSite] A class or
 *   module of the first project, and a string in one of its method bodies.
 * @property {(folder: string) => Promise<unknown>} [install] Gives a new copy its packages, untimed.
 * @property {(context: SourceContext) => Files | Promise<Files>} sources
 *
 * @typedef {{ installs: string, runTreadle: (folder: string, args: string[]) => Promise<void> }} SourceContext
 * @typedef {import('./system/files.js').Files} Files
 */

export const builds = {
  java1: javaBuild('java-1', 1, 500),
  java100: javaBuild('java-100', 100, 50),
  java1000: javaBuild('java-1000', 1000, 50),
  commonsLang,
  npm100: npmBuild('npm-100', 100, 50),
  typescript30: typescriptBuild('typescript-30', 30, 20),
};
