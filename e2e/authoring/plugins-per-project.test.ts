import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, script, settings, Workspace } from '../support/workspace.ts';

const CORE_VERSION = JSON.parse(fs.readFileSync(join(REPOSITORY, 'packages/core/package.json'), 'utf8')).version;
const USES_ACME = script('project.apply(acme);', "import { acme } from 'acme';");

/** The files of a plugin as they are once installed. Its task gets its answer from a thread. */
function installed(folder, version, { range = CORE_VERSION, name = 'acme', dependencies } = {}) {
  const manifest = { name, version, type: 'module', exports: './index.js', dependencies };
  return {
    [`${folder}/node_modules/${name}/package.json`]: JSON.stringify({
      ...manifest,
      peerDependencies: { '@treadle/core': range },
    }),
    [`${folder}/node_modules/${name}/index.js`]: `import { definePlugin, defineWorker } from '@treadle/core';
      export const tell = defineWorker('tell', import.meta.url, (path) => path + ' ${version}');
      export const acme = definePlugin('acme', (project) => {
        project.apply('base');
        project.tasks.register('which', (task) => task.doLast(async () => console.log(await project.runWorker(tell, project.path))));
      });`,
  };
}

test('each project gets the version that is nearest to it, by import and by id', async () => {
  const build = new Workspace({
    'settings.treadle.ts': settings('a', 'b', 'c'),
    ...installed('.', '1.0.0'),
    ...installed('a', '2.0.0', { range: 'workspace:^' }),
    'a/build.treadle.ts': USES_ACME,
    'b/build.treadle.ts': USES_ACME,
    'c/build.treadle.ts': script("project.apply('acme');"),
  });
  expect((await build.succeed('-q which --max-workers 1')).stdout).toBe(':a 2.0.0\n:b 1.0.0\n:c 1.0.0\n');
  const { stdout } = await build.succeed('-q plugins --strict');
  expect(stdout.match(/^acme .*/gm)).toEqual(['acme (acme 2.0.0)', 'acme (acme 1.0.0)', 'acme (acme 1.0.0)']);
  expect(stdout).toContain(`base (@treadle/plugin-base `);
  expect(stdout).toContain("    applied by: plugin 'acme'\n    tasks: assemble, build, check, clean\n");

  build.write({ ...installed('b', '3.0.0'), 'c/build.treadle.ts': USES_ACME });
  expect((await build.succeed('-q which --max-workers 1')).stdout).toBe(':a 2.0.0\n:b 3.0.0\n:c 1.0.0\n');
});

test("a project sees the plugins of buildSrc's packages by id, but not those of another project's", async () => {
  const byId = { 'settings.treadle.ts': settings('a', 'b'), 'b/build.treadle.ts': script("project.apply('acme');") };
  const build = new Workspace({ ...byId, ...installed('a', '2.0.0'), 'a/build.treadle.ts': USES_ACME });
  expect((await build.fail('which')).stderr).toContain('treadle add <package> -p b\n');
  build.write({ ...installed('buildSrc', '1.0.0'), 'buildSrc/src/uses.ts': "import 'acme';" });
  expect((await build.succeed('-q which --max-workers 1')).stdout).toBe(':a 2.0.0\n:b 1.0.0\n');
});

test('manifests with a byte-order mark work, as they do for npm and Node', async () => {
  const files = { ...installed('.', '1.0.0'), 'package.json': '{}', 'build.treadle.ts': USES_ACME };
  const build = new Workspace(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, `\uFEFF${text}`])));
  expect((await build.succeed('-q which plugins --no-daemon')).stdout).toMatch(/^acme \(acme 1\.0\.0\)$/m);
});

test.each([
  ['is missing', {}, "The package 'acme' is not installed.", 'Install it: treadle add acme\n'],
  ['is missing from a package', { 'my app/package.json': '{}' }, 'is not installed.', "treadle add acme -p 'my app'\n"],
  [
    'is listed but not installed',
    { 'package.json': '{ "devDependencies": { "acme": "1" } }' },
    "'package.json' lists it",
    'run: npm install\n',
  ],
  [
    'is listed in a project that uses pnpm',
    { 'my app/package.json': '{ "dependencies": { "acme": "1" } }', 'my app/pnpm-lock.yaml': '' },
    "'my app/package.json' lists it",
    "run: cd 'my app' && pnpm install\n",
  ],
  [
    'has not been built',
    { 'node_modules/acme/package.json': '{ "exports": "./dist/index.js" }' },
    "index.js' does not exist.",
    'If the package is your own, build it.\n',
  ],
  [
    'wants a newer core',
    installed('my app', '2.0.0', { range: '^99.1.0' }),
    `'acme' 2.0.0 needs @treadle/core ^99.1.0, but this is Treadle ${CORE_VERSION}.`,
    "treadle add @treadle/cli@99.1.0\n  Or install an older plugin: treadle add acme@<version> -p 'my app'\n",
  ],
  [
    'brings one that wants an older core',
    {
      ...installed('.', '1.0.0', { dependencies: { old: '*' } }),
      ...installed('.', '0.3.0', { name: 'old', range: '0.0.0-alpha' }),
    },
    "It comes with 'acme'.",
    'treadle add acme@latest\n',
  ],
  [
    'had the core that it wants installed beside it',
    {
      ...installed('.', '2.0.0', { range: '^99.1.0' }),
      'package.json': '{ "devDependencies": { "acme": "2" } }',
      'node_modules/@treadle/core/package.json': '{ "name": "@treadle/core", "version": "99.2.0" }',
    },
    "'acme' 2.0.0 needs @treadle/core ^99.1.0",
    'treadle add @treadle/cli@99.1.0\n',
  ],
])('a plugin that %s gets the command that mends it', async (_, files, message, command) => {
  const build = new Workspace({
    'settings.treadle.ts': settings('my app'),
    'my app/build.treadle.ts': USES_ACME,
    ...files,
  });
  const { stderr } = await build.fail('which --no-daemon');
  for (const text of [message, command]) expect(stderr).toContain(text);
  expect(stderr).toMatch(/at (my app\/build|settings)\.treadle\.ts:1:/);
});

test("a plugin that brings a copy of a bundled plugin shares the command's, unless the copy is patched", async () => {
  const copy = 'node_modules/@treadle/plugin-base';
  const build = new Workspace({
    ...installed('.', '1.0.0', { dependencies: { '@treadle/plugin-base': '*' } }),
    'node_modules/acme/index.js': "export { base as acme } from '@treadle/plugin-base';",
    'build.treadle.ts': script(
      "project.apply('report'); console.log(project.apply(acme) === project.apply(base));",
      "import { acme } from 'acme'; import { base } from '@treadle/plugin-base';",
    ),
  });
  for (const name of ['dist', 'package.json'])
    fs.cpSync(join(REPOSITORY, 'plugins/base', name), build.path(`${copy}/${name}`), { recursive: true });
  expect((await build.succeed('-q clean')).stdout).toBe('true\n');

  build.edit(`${copy}/dist/index.js`, 'export', '/* patched */ export');
  expect((await build.fail('clean')).stderr).toContain("Two different plugins with the id 'base'");
});
