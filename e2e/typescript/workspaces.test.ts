import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { serveRegistry } from '../support/packages.ts';
import { REPOSITORY, Workspace } from '../support/workspace.ts';

const { packageManager } = JSON.parse(fs.readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
const TYPESCRIPT = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
const SETTINGS = `import { defineSettings } from '@treadle/core';
import { typescriptWorkspace } from '@treadle/plugin-typescript';
export default defineSettings({ name: 'demo', plugins: [typescriptWorkspace({
  each: (ts) => ts.tasks.bundle.configure((task) => task.entryPoints.from('src/index.ts')),
})] });`;

const library = (version) => [
  { name: '@acme/pad', version, type: 'module', main: 'index.js' },
  { 'index.js': `export const pad = '${version}';`, 'index.d.ts': 'export declare const pad: string;' },
];
// The outDir is in a package, so it is not known before the first install.
const compilerOptions = {
  module: 'nodenext',
  lib: ['es5'],
  declaration: true,
  sourceMap: true,
  rootDir: '${configDir}/src',
  outDir: '${configDir}/dist',
};
const CONFIG = [
  { name: '@acme/tsconfig', version: '1.0.0' },
  { 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['${configDir}/src'] }) },
];

function checkout(files) {
  const build = new Workspace(files);
  // Above the workspace, where no install removes it.
  fs.mkdirSync(join(build.base, 'node_modules'));
  fs.symlinkSync(TYPESCRIPT, join(build.base, 'node_modules/typescript'), 'junction');
  build.env = { CI: undefined };
  return build;
}

const worked = ({ tasks }) =>
  Object.keys(tasks)
    .filter((path) => /^(executed|FROM-CACHE)$/.test(tasks[path]) && !/:(assemble|check|build)$/.test(path))
    .sort();

test.each([
  ['npm', '*', 'package-lock.json', { workspaces: ['packages/*'] }, {}],
  ['pnpm', 'workspace:*', 'pnpm-lock.yaml', { packageManager }, { 'pnpm-workspace.yaml': 'packages: [packages/*]\n' }],
])('a workspace of %s, from a fresh checkout to a second one', async (_, local, lock, root, more) => {
  const registry = await serveRegistry([library('1.0.0'), library('1.1.0'), CONFIG]);
  const manifest = (name, dependencies) =>
    JSON.stringify({
      name,
      version: '1.0.0',
      type: 'module',
      exports: './dist/index.js',
      files: ['dist'],
      dependencies,
      devDependencies: { '@acme/tsconfig': '1.0.0' },
    });
  const files = {
    'settings.treadle.ts': SETTINGS,
    '.npmrc': `@acme:registry=${registry.url}\n`,
    'package.json': JSON.stringify({ name: 'demo', private: true, ...root }),
    ...more,
    'packages/low/package.json': manifest('low', {}),
    'packages/low/tsconfig.json': '{ "extends": "@acme/tsconfig" }',
    'packages/low/src/index.ts': 'export const size = (): number => 1;',
    'packages/top/package.json': manifest('top', { low: local, '@acme/pad': '1.0.0' }),
    'packages/top/tsconfig.json': '{ "extends": "@acme/tsconfig" }',
    'packages/top/src/index.ts': "export { size } from 'low'; export { pad } from '@acme/pad';",
    'packages/top/test/a.test.ts': "import { size } from '../src/index.js'; size();",
  };
  const build = checkout(files);
  expect((await build.succeed('build --strict')).tasks[':installPackages']).toBe('executed');
  await expect
    .poll(async () => (await build.succeed('build -i')).stdout, { timeout: 30_000 })
    .toContain('Nothing has changed');

  build.edit('packages/top/package.json', '"@acme/pad":"1.0.0"', '"@acme/pad":"1.1.0"');
  const inTop = ['bundle', 'compileTypeScript', 'pack', 'test'].map((name) => `:packages:top:${name}`);
  expect(worked(await build.succeed('build'))).toEqual([':installPackages', ...inTop]);
  expect(build.read('packages/top/build/bundle/index.js')).toContain('1.1.0');

  const pad = ['packages/top/node_modules/@acme/pad', 'node_modules/@acme/pad'].find((path) => build.exists(path));
  for (const deleted of [pad, 'node_modules']) {
    build.remove(deleted);
    expect(worked(await build.succeed('build'))).toEqual([':installPackages']);
    expect(build.exists(`${pad}/index.js`)).toBe(true);
  }

  const second = checkout({
    ...files,
    [lock]: build.read(lock),
    'packages/top/package.json': build.read('packages/top/package.json'),
  });
  const { tasks } = await second.succeed('build --no-daemon', { env: { TREADLE_HOME: build.home, CI: 'true' } });
  expect(inTop.map((path) => tasks[path])).toEqual(inTop.map(() => 'FROM-CACHE'));
  for (const file of ['dist/index.js.map', 'build/bundle/index.js']) {
    expect(second.read(`packages/top/${file}`)).not.toContain(build.base);
  }

  build.write({
    'packages/new/package.json': '{ "name": "new" }',
    'packages/new/tsconfig.json': '{}',
    'packages/new/a.ts': '\nlet a: string = 1;',
  });
  expect((await build.fail('compileTypeScript')).stderr).toMatch(/TS2322: .*\n\s+at packages\/new\/a\.ts:2:5/);
});
