import { BUILD_FILE, SETTINGS_FILE } from '@treadle/script-loader';
import { toJson } from '../../files.ts';
import { COMPILER_OPTIONS, DEV_TOOLS, npmPackage } from './npm-package.ts';
import { settingsScript, type Template } from './template.ts';

export const typescriptLibrary: Template = {
  ...npmPackage('library'),
  description: 'A TypeScript library, with tests, to publish on npm',
  firstTasks: ['build'],
  files: ({ name, packageName }) => ({
    [SETTINGS_FILE]: settingsScript(name),
    [BUILD_FILE]: `import { defineBuild } from '@treadle/core';
import { typescript } from '@treadle/plugin-typescript';

export default defineBuild((project) => {
  project.apply(typescript);
});
`,
    'package.json': toJson({
      name: packageName,
      version: '0.1.0',
      type: 'module',
      exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
      files: ['dist'],
      devDependencies: DEV_TOOLS,
    }),
    'tsconfig.json': toJson({
      compilerOptions: { ...COMPILER_OPTIONS, declaration: true, rootDir: 'src', outDir: 'dist' },
      include: ['src'],
    }),
    'src/index.ts': `/** Makes a greeting. */
export function greet(name: string): string {
  return \`Hello, \${name}!\`;
}
`,
    'test/index.test.ts': `import { expect, test } from 'vitest';
import { greet } from '../src/index.ts';

test('greets by name', () => {
  expect(greet('Ada')).toBe('Hello, Ada!');
});
`,
  }),
};
