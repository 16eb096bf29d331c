import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { serveRegistry, tarballOf } from '../support/packages.ts';
import { REPOSITORY, script, settings, Workspace } from '../support/workspace.ts';

const plugin = (version) => [
  { name: '@acme/stamp', version, type: 'module', main: 'index.js', peerDependencies: { '@treadle/core': '*' } },
  {
    'index.js': `import { definePlugin } from '@treadle/core';
      export const stamp = definePlugin('stamp', (project) => {
        project.tasks.register('stamp', (task) => task.doLast(() => console.log(project.path, '${version}')));
      });
      export default stamp;`,
  },
];

const OTHER_TREADLE = [{ name: '@treadle/cli', version: '9.0.0' }, { 'bin/treadle.js': "console.log('Nine.');" }];

async function workspace(files = {}) {
  const { url } = await serveRegistry([plugin('1.0.0'), plugin('2.0.0'), OTHER_TREADLE]);
  const scripts = { 'app/build.treadle.ts': script(''), 'libs/util/build.treadle.ts': script('') };
  const build = new Workspace({ 'settings.treadle.ts': settings('app', 'libs/util'), ...scripts, ...files });
  const [cache, store] = ['cache', 'store'].map((name) => join(build.base, name));
  build.env = { npm_config_registry: url, npm_config_cache: cache, npm_config_audit: 'false', TREADLE_DAEMON: 'off' };
  Object.assign(build.env, { pnpm_config_registry: url, pnpm_config_cache_dir: cache, pnpm_config_store_dir: store });
  return build;
}

/** Does what the command's answer says. */
function follow(build, { stdout }) {
  const [, file, code] = /write in (.*):\n([\s\S]*)/.exec(stdout);
  build.write({ [file]: `import { defineBuild, defineSettings } from '@treadle/core';\n${code}` });
}

test('two projects with no package.json each get their own version, and no second core', async () => {
  const build = await workspace({ '.npmrc': '', 'app/.npmrc': 'fund=false' });
  const added = await build.succeed('add @acme/stamp@1.0.0 -p app');
  expect(added.stderr).toContain("npm does not read the root's .npmrc here.");
  follow(build, added);
  follow(build, await build.succeed('add @acme/stamp -p :libs:util'));
  expect((await build.succeed('stamp -q --max-workers 1')).stdout).toBe(':app 1.0.0\n:libs:util 2.0.0\n');
  expect(build.exists('package.json')).toBe(false);
  expect(build.read('app/.npmrc')).toMatch(/^fund=false\n/);
  await build.succeed('ci', { command: ['npm'], cwd: 'app' });
  expect(fs.readdirSync(build.path('app/node_modules')).filter((name) => name[0] === '@')).toEqual(['@acme']);
});

test('a pnpm workspace is served by pnpm', async () => {
  const { packageManager } = JSON.parse(fs.readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
  const pnpm = execFileSync('npm', ['exec', '--yes', `--package=${packageManager}`, '-c', 'command -v pnpm']);
  const build = await workspace({
    'package.json': '{ "private": true }',
    'pnpm-workspace.yaml': 'packages: [app]\nautoInstallPeers: false\n',
  });
  build.env.PATH = dirname(String(pnpm).trim()) + delimiter + process.env.PATH;
  await build.succeed('add @acme/stamp@2.0.0');
  follow(build, await build.succeed('add @acme/stamp@1.0.0 -p app'));
  expect((await build.succeed('stamp -q')).stdout).toBe(':app 1.0.0\n');
  expect(build.read('pnpm-lock.yaml')).toContain('@acme/stamp@2.0.0');
  expect(build.exists('app/package-lock.json')).toBe(false);
});

test('a failure leaves nothing behind, and says why', async () => {
  const build = await workspace({ 'libs/util/package.json': '{ "packageManager": "bun@1.2.0" }' });
  expect((await build.fail('add @acme/stmap -p app')).stderr).toContain('npm could not install it.');
  expect(fs.readdirSync(build.path('app'))).toEqual(['build.treadle.ts']);
  const { stderr } = await build.fail('add @acme/stamp -p libs/util', { env: { PATH: build.root } });
  expect(stderr).toContain('This project uses bun, which is not on the PATH.');
  expect((await build.fail('add', { code: 2 })).stderr).toContain('treadle add <package>');
  expect((await build.fail('add ./typo.tgz', { code: 2 })).stderr).toContain('There is no file or folder');
  expect((await build.fail('add x -p :nowhere', { code: 2 })).stderr).toContain('There is no folder');
});

test('another Treadle that is added takes the build over', async () => {
  const build = await workspace();
  expect((await build.succeed('add @treadle/cli@9.0.0')).stdout).toContain('now runs with the Treadle in its');
  expect((await build.succeed('tasks')).stdout).toBe('Nine.\n');
});

test('a plugin for the settings is shown there, from a tarball whose name is not its own', async () => {
  const code = `import { defineSettingsPlugin } from '@treadle/core';
    export default defineSettingsPlugin('named', () => ({ name: 'from-the-plugin' }));`;
  const manifest = { name: 'layout', version: '1.0.0', type: 'module', main: 'index.js' };
  const build = await workspace({ 'a b.tgz': tarballOf(manifest, { 'index.js': code }) });
  follow(build, await build.succeed(['add', 'a b.tgz']));
  expect((await build.succeed('projects')).stdout).toContain('from-the-plugin');
});

test('a bundled plugin is only shown', async () => {
  const build = await workspace();
  expect((await build.succeed('add @treadle/plugin-report')).stdout).toContain('project.apply(report);');
  expect((await build.succeed('add @treadle/plugin-archive')).stdout).toContain("tasks.register('myZip', Zip);");
  expect(build.exists('package.json')).toBe(false);
});
