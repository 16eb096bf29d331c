import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join, posix } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { publicPackages } from '../../scripts/packaging/workspace.js';
import { REPOSITORY, Workspace } from '../support/workspace.ts';
import { emptyRegistry } from './support/empty-registry.ts';
import { exec, expectMainJob, PNPM, withoutMaven } from './support/user.ts';

const PACK = join(REPOSITORY, 'scripts/pack.js');
const folder = join(fs.mkdtempSync(join(inject('scratch'), 'pack-')), 'my tarballs');
const packages = publicPackages().map(({ manifest: { name, version } }) => ({
  name,
  tarball: join(folder, `${name.slice(1).replace('/', '-')}-${version}.tgz`),
}));
const tarballOf = (name) => packages.find((one) => one.name === name).tarball;
const namesIn = (tarball) => execFileSync('tar', ['-tzf', tarball], { encoding: 'utf8' }).trimEnd().split('\n');
const textIn = (tarball, name) => execFileSync('tar', ['-xzOf', tarball, `package/${name}`], { encoding: 'utf8' });

beforeAll(() => {
  execFileSync(process.execPath, [PACK, folder], { stdio: 'pipe' });
  expect(fs.readdirSync(folder).map((name) => join(folder, name))).toEqual(packages.map((one) => one.tarball).sort());
});

describe.each(packages)('$name', ({ tarball }) => {
  test('has a README, the licence, types and source maps, and no range of the workspace', () => {
    const names = namesIn(tarball);
    const modules = names.filter((name) => /^package\/dist\/.*\.js$/.test(name));
    expect(modules).not.toEqual([]);
    const maps = modules.map((name) => `${name}.map`);
    // Bundled code has no declarations beside it: `exports` names them.
    const unbundled = modules.filter((name) => !name.startsWith('package/dist/code/'));
    const exported = Object.values(JSON.parse(textIn(tarball, 'package.json')).exports);
    const declarations = [
      ...unbundled.map((name) => name.replace(/js$/, 'd.ts')),
      ...exported.flatMap(({ types }) => (types ? posix.join('package', types) : [])),
    ];
    expect(declarations).not.toEqual([]);
    const wanted = ['package/README.md', 'package/LICENSE', ...maps, ...declarations];
    expect(wanted.filter((name) => !names.includes(name))).toEqual([]);
    const { sources, sourcesContent } = JSON.parse(textIn(tarball, maps[0].slice('package/'.length)));
    expect(sources).not.toEqual([]);
    expect(sourcesContent.map((text) => typeof text)).toEqual(sources.map(() => 'string'));
    expect(textIn(tarball, 'package.json')).not.toContain('workspace:');
  });

  test('passes publint', async () => {
    const { messages } = await publint({ pack: { tarball: new Uint8Array(fs.readFileSync(tarball)).buffer } });
    expect(messages).toEqual([]);
  });

  test('passes are-the-types-wrong as a package of ES modules', async () => {
    const { types, problems } = await checkPackage(createPackageFromTarballData(fs.readFileSync(tarball)));
    expect(types).toEqual({ kind: 'included' });
    // As in its profile `esm-only`.
    expect(problems.filter(({ resolutionKind }) => !['node10', 'node16-cjs'].includes(resolutionKind))).toEqual([]);
  });
});

test('the JVM worker ships, with a notice for each library of others', () => {
  const tarball = tarballOf('@treadle/jvm');
  const names = namesIn(tarball);
  expect(names).toContain('package/jars/treadle-worker.jar');
  expect(names).toContain('package/jars/treadle-worker-api.jar');
  expect(namesIn(tarballOf('@treadle/plugin-jvm-base'))).toContain('package/jars/treadle-test-runner.jar');

  const rows = textIn(tarball, 'THIRD-PARTY-NOTICES.md').match(/^\| `[^|]+/gm);
  const listed = rows.flatMap((row) => [...row.matchAll(/`(.+?)`/g)].map(([, name]) => name));
  const isListed = (jar) =>
    listed.some((name) => (name.endsWith('*') ? jar.startsWith(name.slice(0, -1)) : jar === name));
  const libraries = names.flatMap((name) => /^package\/jars\/lib\/(.+?)-\d.*\.jar$/.exec(name)?.[1] ?? []);
  expect(libraries).toContain('gson');
  expect(libraries.filter((jar) => !isListed(jar))).toEqual([]);
});

describe('on a machine without Maven', () => {
  async function userOf(build) {
    build.env = { ...withoutMaven(), npm_config_prefer_offline: 'true' };
    return build.write({ '.npmrc': `@treadle:registry=${await emptyRegistry()}\n` });
  }

  test.each([
    ['npm', ['npm', 'install', '--save-dev']],
    ['pnpm', [...PNPM, 'add', '--save-dev', '--prefer-offline', '--allow-build=esbuild']],
  ])('%s installs all tarballs in a build, and they run the main job', async (_, install) => {
    const build = await userOf(Workspace.example('gradle-project').write({ 'package.json': '{ "private": true }' }));
    await exec(build, [...install, ...packages.map(({ tarball }) => tarball)]);
    await expectMainJob(build, [build.path('node_modules/.bin/treadle')]);
  });

  test("the command's tarball is enough, and a project that it creates outlives it", async () => {
    const build = await userOf(new Workspace());
    const tools = join(build.base, 'tools');
    await exec(build, ['npm', 'install', '--global', `--prefix=${tools}`, tarballOf('@treadle/cli')]);
    await exec(build, [join(tools, 'bin/treadle'), 'init', '--type=java-application']);
    fs.rmSync(tools, { recursive: true });

    const { stdout, stderr } = await exec(build, './treadlew run');
    expect(stderr).toContain('Installing Treadle from ./.treadlew/treadle-cli-');
    expect(stdout).toContain('Hello, World!');
    await exec(build, './treadlew checkScripts');
  });
});

test.each([
  [[], 'npm run pack -- DIR'],
  [['a', 'b'], 'npm run pack -- DIR'],
  [['--help'], 'npm run pack -- DIR'],
  [['file'], 'as the folder for the tarballs'],
])('pack refuses the arguments %j', async (args, message) => {
  const place = new Workspace({ file: 'kept' });
  const { stderr } = await place.fail(args, { command: [process.execPath, PACK], code: 2 });
  expect(stderr).toContain(message);
  expect(fs.readdirSync(place.root)).toEqual(['file']);
});
