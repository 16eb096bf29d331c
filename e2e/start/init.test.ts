import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { tarballOf } from '../support/packages.ts';
import { REPOSITORY, script, Workspace } from '../support/workspace.ts';
import { Terminal } from './terminal.ts';

const treadlew = { command: ['./treadlew'] };
const filesIn = (build) => fs.readdirSync(build.root, { recursive: true }).sort();

test('a Java application builds, tests and runs at once, and no file to commit has a path of this machine', async () => {
  const build = new Workspace();
  await build.succeed(['init', '--type', 'java-application', '--name', "Ada's $hop", '--package=com.acme.shop']);
  const { stdout, tasks } = await build.succeed('build run --args Ada', treadlew);
  expect(stdout).toContain('Hello, Ada!');
  expect(tasks[':test']).toBe('executed');
  expect(build.read('build/test-results/test/TEST-com.acme.shop.AppTest.xml')).toContain('greetsByName');
  expect(build.exists("build/distributions/Ada's $hop.zip")).toBe(true);
  await build.succeed('checkScripts', treadlew);

  build.tool('git', ['init', '-q']);
  const toCommit = build.tool('git', ['ls-files', '--others', '--exclude-standard']).trim().split('\n');
  expect(toCommit.filter((file) => /^(build|\.treadle)\//.test(file))).toEqual([]);
  // The pin leads to the checkout, by a relative path.
  for (const file of toCommit.filter((name) => name !== '.treadlew/pin.json')) {
    expect(build.read(file)).not.toContain(REPOSITORY);
    expect(build.read(file)).not.toContain(build.base);
  }
});

test('a Java library goes into a new folder, whose name it takes', async () => {
  const build = new Workspace();
  await build.succeed('-p libs/util init --type java-library');
  expect(daemonsIn(build.home)).toEqual([]);
  const { tasks, stderr } = await build.succeed('build javadoc', { ...treadlew, cwd: 'libs/util' });
  expect({ test: tasks[':test'], stderr }).toEqual({ test: 'executed', stderr: '' });
  expect(build.entries('libs/util/build/libs/util-0.1.0.jar')).toContain('org/example/Library.class');
});

test('a TypeScript library compiles, passes its test and packs at once, and is then up to date', async () => {
  const build = new Workspace();
  await build.succeed('init --type typescript-library --package @acme/greeter');
  const { tasks } = await build.succeed('build', treadlew);
  expect(tasks).toMatchObject({ ':compileTypeScript': 'executed', ':test': 'executed', ':pack': 'executed' });
  expect(build.tool('tar', ['-tzf', 'build/distributions/acme-greeter-0.1.0.tgz']).trim().split('\n').sort()).toEqual([
    'package/dist/index.d.ts',
    'package/dist/index.js',
    'package/package.json',
  ]);
  expect(Object.values((await build.succeed('build', treadlew)).tasks)).not.toContain('executed');
  await build.succeed('checkScripts', treadlew);
});

// The release test builds, tests and publishes such a plugin.
test("a plugin is named after its package, and takes Treadle's packages from the pinned checkout", async () => {
  const build = new Workspace();
  await build.succeed('init --type plugin --package @acme/treadle-plugin-say-hi');
  expect(build.read('src/index.ts')).toContain("export const sayHiPlugin = definePlugin('say-hi',");
  const linked = Object.entries(JSON.parse(build.read('package.json')).devDependencies).filter(([name]) =>
    name.startsWith('@treadle/'),
  );
  const nameAt = (spec) => JSON.parse(build.read(`${spec.replace(/^file:/, '')}/package.json`)).name;
  expect(linked.map(([, spec]) => nameAt(spec))).toEqual(['@treadle/core', '@treadle/plugin-base', '@treadle/testkit']);
});

test('a plugin takes its packages from beside the pinned tarball, and is refused if they are not there', async () => {
  const tarball = tarballOf({ name: '@treadle/cli', version: '1.0.0' }, { 'bin/treadle.js': '' });
  const build = new Workspace({ 'all/treadle-cli-1.0.0.tgz': tarball });
  const init = 'init -p hello --type plugin --tarball all/treadle-cli-1.0.0.tgz';
  expect((await build.fail(init, { code: 2 })).stderr).toContain('their tarballs cannot be found');
  expect(build.exists('hello')).toBe(false);

  for (const name of ['core', 'plugin-base', 'testkit']) build.write({ [`all/treadle-${name}-1.0.0.tgz`]: '' });
  await build.succeed(init);
  const { devDependencies } = JSON.parse(build.read('hello/package.json'));
  expect(devDependencies['@treadle/testkit']).toBe('file:../all/treadle-testkit-1.0.0.tgz');
});

describe('nothing is overwritten', () => {
  test.each(['build.treadle.ts', 'src/main/java/org/example/App.java', 'src/test'])('%s stops it', async (file) => {
    const build = new Workspace({ [file]: 'mine' });
    const before = filesIn(build);
    expect((await build.fail('init --type java-application')).stderr).toContain('Nothing was written.');
    expect(filesIn(build)).toEqual(before);
    expect(build.read(file)).toBe('mine');
  });

  test('settings of other tools and a wrapper are kept', async () => {
    const own = { '.gitignore': 'mine', 'tsconfig.json': '{}', treadlew: 'mine' };
    const build = new Workspace(own);
    const { stdout } = await build.succeed('init --type java-library');
    expect(stdout).toContain('Kept as they were: tsconfig.json, .gitignore, treadlew.');
    for (const [name, text] of Object.entries(own)) expect(build.read(name)).toBe(text);
    expect(build.exists('.treadlew')).toBe(false);
  });
});

test.each([
  ['', 'init needs --type'],
  ['--type java-libary', "Did you mean 'java-library'?"],
  ['--typ plugin', "Did you mean '--type'?"],
  ['--type plugin --name', "'--name' needs a value"],
  ['--type plugin --name ../x', 'will not do for --name'],
  ['--type plugin --package Capital', 'will not do for --package'],
  ['--type java-library --package com.new.app', "Java reserves the word 'new'"],
  ['--type java-library --package my-app', 'dots between them'],
  ['--type java-library --dry-run', 'has no dry run'],
])('init %s is refused', async (args, message) => {
  const build = new Workspace();
  expect((await build.fail(`init ${args}`.trim(), { code: 2 })).stderr).toContain(message);
  expect(filesIn(build)).toEqual([]);
});

test('on a terminal it asks, asks again after a wrong answer, and Ctrl-C writes nothing', async () => {
  const build = new Workspace();
  const terminal = new Terminal(build, ['sh']);
  await terminal.enter('treadle init; echo "ended with $?"', 'Type of project [java-application]:');
  await terminal.press(['C-c'], 'ended with 130');
  expect(filesIn(build)).toEqual([]);

  await terminal.enter('clear; treadle init', 'Type of project [java-application]:');
  await terminal.enter('2', 'Project name [demo]:');
  await terminal.enter('', 'Java package [org.example]:');
  await terminal.enter('1st', 'no digit first');
  await terminal.enter('com.acme', './treadlew build');
  expect(build.read('settings.treadle.ts')).toContain("name: 'demo'");
  expect(build.exists('src/main/java/com/acme/Library.java')).toBe(true);
});

test("a build's task that is named like a command runs by its path, or after another task", async () => {
  const build = new Workspace({ 'build.treadle.ts': script("tasks.register('init'); tasks.register('other');") });
  expect((await build.fail('init')).stderr).toContain("run it as ':init'");
  expect((await build.fail('wrapper other', { code: 2 })).stderr).toContain("as in ':wrapper'");
  expect((await build.succeed('init --help')).stdout).toContain('--package <name>');
  expect((await build.fail('--max-workers 1 init')).stderr).toContain('Nothing was written.');
  expect(daemonsIn(build.home)).toEqual([]);
  expect(Object.keys((await build.succeed(':init')).tasks)).toEqual([':init']);
  expect(Object.keys((await build.succeed('other init')).tasks)).toEqual([':other', ':init']);
});
