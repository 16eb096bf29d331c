import type { FileCollection } from '@treadle/core';
import type { LocalPackage } from '../packages/local-package.ts';
import type { TestSetup } from './test-script.ts';

const CODE = '{ts,tsx,mts,cts,js,jsx,mjs,cjs}';
const DECLARATIONS = '**/*.d.{ts,mts,cts}';
const BY_NAME = [`**/*.{test,spec}.${CODE}`];
/** What `node --test` finds by itself. */
const FOR_NODE = [...BY_NAME, `**/{test,test-*,*-test,*_test}.${CODE}`, `**/test/**/*.${CODE}`];
const FOR_VITEST = [...BY_NAME, `**/{test,tests,__tests__}/**/*.${CODE}`];

/** The files that `node --test` is given. For another runner, those that may be tests, of which it takes its own pick. */
export function defaultTestFiles(owner: LocalPackage, { runner, hasScript, paths }: TestSetup): FileCollection {
  const { project, directory } = owner;
  if (paths.length === 0) {
    const include = runner !== 'node' ? FOR_VITEST : hasScript ? FOR_NODE : BY_NAME;
    return owner.sources().matching({ include, exclude: DECLARATIONS });
  }
  const include = paths.flatMap((given) => {
    const path = given.replace(/^\.\/|\/$/g, '');
    if (path === '.') return FOR_NODE;
    return [path, ...(/(^|\/)test$/.test(path) ? [`**/*.${CODE}`] : FOR_NODE).map((pattern) => `${path}/${pattern}`)];
  });
  return project
    .fileTree(directory, { include, exclude: ['**/node_modules', DECLARATIONS] })
    .matching({ include: `**/*.${CODE}` });
}
