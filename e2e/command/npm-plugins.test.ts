import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, script, Workspace } from '../support/workspace.ts';

const PLUGIN = fs.readFileSync(
  join(REPOSITORY, 'examples/convention-plugin/buildSrc/src/my-convention-plugin.ts'),
  'utf8',
);
const SCRIPT = script(
  "project.apply(myConvention); project.version.set('3.1');",
  "import { myConvention } from 'acme-conventions';",
);

/** Packs the example's convention plugin with the real npm and installs it, without any Treadle package beside it. */
function installPlugin(build, { source = PLUGIN, compiled = true } = {}) {
  const exports = compiled ? { '.': { import: './index.js' } } : './index.ts';
  const manifest = {
    name: 'acme-conventions',
    version: '1.0.0',
    type: 'module',
    exports,
    peerDependencies: { '@treadle/core': '*' },
  };
  build.write({
    '../plugin/package.json': JSON.stringify(manifest),
    '../plugin/index.ts': source,
    'package.json': '{}',
  });
  const tsc = join(REPOSITORY, 'node_modules/.bin/tsc');
  if (compiled)
    build.tool(tsc, ['--noCheck', '--target', 'es2022', '--module', 'nodenext', 'index.ts'], { cwd: '../plugin' });
  build.tool('npm', ['pack'], { cwd: '../plugin' });
  fs.rmSync(build.path('node_modules/acme-conventions'), { recursive: true, force: true });
  build.tool('npm', [
    'install',
    '--offline',
    '--legacy-peer-deps',
    '--no-package-lock',
    '--no-audit',
    '../plugin/acme-conventions-1.0.0.tgz',
  ]);
  return build;
}

function installCoreCopy(build, version) {
  const target = build.path('node_modules/@treadle/core');
  fs.cpSync(join(REPOSITORY, 'packages/core/dist'), join(target, 'dist'), { recursive: true });
  const manifest = JSON.parse(fs.readFileSync(join(REPOSITORY, 'packages/core/package.json'), 'utf8'));
  fs.writeFileSync(join(target, 'package.json'), JSON.stringify({ ...manifest, version: version ?? manifest.version }));
}

test.each([true, false])('a convention plugin works from an npm package (compiled: %s)', async (compiled) => {
  const build = installPlugin(new Workspace({ 'build.treadle.ts': SCRIPT }), { compiled });
  expect((await build.succeed('printVersion')).stdout).toContain('Version: 3.1');
});

test('new code in an installed plugin reruns its task, even under the same version', async () => {
  const withOutput = PLUGIN.replace(
    'task.version.set(project.version)',
    "{ task.version.set(project.version); task.outputs.dir('build/x'); }",
  );
  const build = installPlugin(new Workspace({ 'build.treadle.ts': SCRIPT }), { source: withOutput });
  await build.succeed('printVersion');
  expect((await build.succeed('printVersion')).tasks).toEqual({ ':printVersion': 'UP-TO-DATE' });
  installPlugin(build, { source: withOutput.replace('Version: ', 'Release: ') });
  const { stdout } = await build.succeed('printVersion --why');
  expect(stdout).toContain("The code in 'acme-conventions' changed.");
  expect(stdout).toContain('Release: 3.1');
});

test('a build has one core, or says that it cannot', async () => {
  const build = installPlugin(new Workspace({ 'build.treadle.ts': SCRIPT }));
  installCoreCopy(build);
  expect((await build.succeed('printVersion')).stdout).toContain('Version: 3.1');
  installCoreCopy(build, '99.0.0');
  expect((await build.fail('printVersion')).stderr).toContain('The build would use two copies of @treadle/core.');
});

test("the build's own copy of a Treadle package comes before the one that the command brings", async () => {
  const build = new Workspace({
    'build.treadle.ts': script('project.apply(report);', "import { report } from '@treadle/plugin-report';"),
    'node_modules/@treadle/plugin-report/package.json':
      '{ "name": "@treadle/plugin-report", "type": "module", "exports": "./index.js" }',
    'node_modules/@treadle/plugin-report/index.js': `import { definePlugin } from '@treadle/core';
      export const report = definePlugin('report', () => console.log('the installed one'));`,
  });
  expect((await build.succeed('help')).stdout).toContain('the installed one');

  build.write({
    'node_modules/@treadle/cli/package.json': '{ "name": "@treadle/cli" }',
    'node_modules/@treadle/cli/bin/treadle.js': "console.log('the installed command got', process.argv[2]);",
  });
  expect((await build.succeed('help')).stdout).toBe('the installed command got help\n');
});
