import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, Workspace } from '../support/workspace.ts';

/** Gives the copy what `npm install` would, from the checkout's own packages. */
function linkDevDependencies(plugin) {
  for (const [name, spec] of Object.entries(JSON.parse(plugin.read('package.json')).devDependencies)) {
    const target = spec.startsWith('file:')
      ? resolve(REPOSITORY, 'examples/plugin-package', spec.slice('file:'.length))
      : join(REPOSITORY, 'node_modules', name);
    const link = plugin.path(`node_modules/${name}`);
    fs.mkdirSync(dirname(link), { recursive: true });
    fs.symlinkSync(target, link, 'junction');
  }
  fs.symlinkSync(join(REPOSITORY, 'node_modules/.bin'), plugin.path('node_modules/.bin'), 'junction');
}

test('the package passes its own tests, and its tarball works in a build that installs nothing else', async () => {
  const plugin = Workspace.example('plugin-package');
  linkDevDependencies(plugin);
  const { stdout } = await plugin.succeed('test', { command: ['npm'], env: { NO_COLOR: '1' } });
  expect(stdout).toMatch(/Tests +4 passed \(4\)/);
  plugin.remove('dist');
  plugin.tool('npm', ['pack']);

  const build = new Workspace({ 'package.json': '{}' });
  fs.cpSync(plugin.path('sample'), build.root, { recursive: true });
  build.tool('npm', ['install', '--offline', '--no-audit', plugin.path('example-java-conventions-1.0.0.tgz')]);
  expect(build.exists('node_modules/@treadle/core')).toBe(false);
  expect(build.exists('node_modules/@example/java-conventions/dist/index.d.ts')).toBe(true);

  expect((await build.succeed('build')).tasks).toMatchObject({ ':buildInfo': 'executed', ':sourcesJar': 'executed' });
  const info = build.tool('unzip', ['-p', 'build/libs/sample-1.0.jar', 'build-info.json']);
  expect(JSON.parse(info)).toEqual({ version: '1.0', vendor: 'Acme' });
});
