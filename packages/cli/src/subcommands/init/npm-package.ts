import type { Template } from './template.ts';

const PACKAGE_NAME = /^(@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/;

/** The tools that a new package is compiled and tested with. */
export const DEV_TOOLS = { '@types/node': '^20.19.8', typescript: '^7.1.2', vitest: '^4.1.12' };

export const COMPILER_OPTIONS = {
  target: 'es2023',
  module: 'nodenext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  verbatimModuleSyntax: true,
  rewriteRelativeImportExtensions: true,
};

/** What the templates of npm packages share. `example` is also the name where the project's gives none. */
export function npmPackage(
  example: string,
): Pick<Template, 'packageLabel' | 'defaultPackage' | 'checkPackage' | 'ignored'> {
  return {
    packageLabel: 'npm package',
    defaultPackage: (name) => slugOf(name) || example,
    checkPackage: (name) =>
      PACKAGE_NAME.test(name) && name.length <= 214
        ? undefined
        : `Write it like '${example}' or '@acme/hello', with small letters, digits, '-', '_' and '.'.`,
    ignored: ['dist/'],
  };
}

export function slugOf(text: string): string {
  return (
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  ).join('-');
}
