import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { serveRegistry, tarballOf } from '../support/packages.ts';
import { REPOSITORY, script, Workspace } from '../support/workspace.ts';

// The release test installs the real packages. These are small, so that each case can have an installation of its own.
const REPORTER = `console.log(JSON.stringify({ args: process.argv.slice(2), pid: process.pid, cli: require('../package.json').version }));
process.exitCode = Number(process.env.EXIT_WITH ?? 0);`;
const cli = (version, more = {}) => [{ name: '@treadle/cli', version, ...more }, { 'bin/treadle.js': REPORTER }];
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function workspace(files = {}) {
  const build = new Workspace(
    { 'build.treadle.ts': script("tasks.register('hello');"), ...files },
    { name: "it's $a b" },
  );
  build.env.npm_config_cache = join(build.base, 'npm-cache');
  return build;
}
const treadlew = (build, more = {}) => ({ command: [build.path('treadlew')], ...more });
const pinOf = (build) => JSON.parse(build.read('.treadlew/pin.json'));
const installations = (build) => fs.readdirSync(join(build.home, 'wrapper'));

async function withPin(pin, files) {
  const build = workspace(files);
  await build.succeed('wrapper');
  return build.write({ '.treadlew/pin.json': JSON.stringify({ format: 1, ...pin }) });
}

describe('a tarball', () => {
  test('is pinned with its checksum, installed once by four at a time, and then needs no network', async () => {
    const registry = await serveRegistry([cli('1.0.0')]);
    const build = workspace();
    const tarball = `${registry.url}0.tgz`;
    await build.succeed(['wrapper', '--tarball', tarball], { env: { TREADLE_HOME: join(build.base, 'other-home') } });
    expect(pinOf(build)).toEqual({ format: 1, tarball, sha256: sha256(registry.tarballs[0]) });

    registry.requests.length = 0;
    const results = await Promise.all([1, 2, 3, 4].map((n) => build.succeed(`task${n}`, treadlew(build))));
    expect(results.map(({ stdout }) => JSON.parse(stdout).args)).toEqual([['task1'], ['task2'], ['task3'], ['task4']]);
    expect(registry.requests).toEqual(['0.tgz']);
    expect(installations(build)).toHaveLength(1);

    await registry.stop();
    const args = ['a b', '', '*', '$HOME', "it's", '"'];
    const { child, done } = build.start(args, treadlew(build, { env: { EXIT_WITH: '7' } }));
    const { code, stdout, stderr } = await done;
    // The same id shows that the shell, the launcher and Treadle are one process.
    expect({ code, stderr, ...JSON.parse(stdout) }).toEqual({
      code: 7,
      stderr: '',
      args,
      pid: child.pid,
      cli: '1.0.0',
    });
  });

  test('that has changed is refused, and nothing of it is left', async () => {
    const bytes = tarballOf(...cli('1.0.0'));
    const build = await withPin({ tarball: './t.tgz', sha256: sha256(bytes) }, { 't.tgz': tarballOf(...cli('6.6.6')) });
    expect((await build.fail('hello', treadlew(build))).stderr).toContain(`but ${sha256(bytes)} is pinned`);
    expect(installations(build)).toEqual([]);
  });

  test('is installed again after a killed installation, and after damage', async () => {
    const build = workspace({ 'vendor/t.tgz': tarballOf(...cli('1.0.0')) });
    const { child, done } = build.start('wrapper --tarball t.tgz', { cwd: 'vendor' });
    await done;
    expect(pinOf(build).tarball).toBe('./vendor/t.tgz');
    const folder = join(build.home, 'wrapper', installations(build)[0]);
    fs.writeFileSync(`${folder}.lock`, String(child.pid));
    fs.rmSync(join(folder, 'node_modules'), { recursive: true });
    expect(JSON.parse((await build.succeed('hello', treadlew(build))).stdout).cli).toBe('1.0.0');
    expect(installations(build)).toHaveLength(1);
  });
});

test("a version comes from the build's registry, with Treadle's other packages at that very version", async () => {
  const registry = await serveRegistry([
    // The ranges that a release has.
    cli('1.0.0', { dependencies: { '@treadle/a-plugin': '1.0.0', '@treadle/core': '1.0.0' } }),
    cli('1.1.0'),
    [{ name: '@treadle/a-plugin', version: '1.0.0', peerDependencies: { '@treadle/core': '^1.0.0' } }],
    [{ name: '@treadle/core', version: '1.0.0' }],
    [{ name: '@treadle/core', version: '1.1.0' }],
  ]);
  const build = workspace({ '.npmrc': `@treadle:registry=${registry.url}\n` });
  await build.succeed('wrapper --treadle-version 1.0.0');
  expect(JSON.parse((await build.succeed('hello', treadlew(build))).stdout).cli).toBe('1.0.0');
  const folder = join(build.home, 'wrapper', installations(build)[0]);
  expect(JSON.parse(fs.readFileSync(join(folder, 'node_modules/@treadle/core/package.json'))).version).toBe('1.0.0');
  expect(fs.readdirSync(folder)).not.toContain('.npmrc');

  expect((await build.fail('wrapper --treadle-version 9.9.9')).stderr).toContain('could not install Treadle 9.9.9');
  expect(pinOf(build)).toEqual({ format: 1, version: '1.0.0' });

  build.write({ 'node_modules/@treadle/cli/package.json': '{ "version": "0.9.0" }' });
  expect((await build.succeed('wrapper --treadle-version 1.0.0')).stderr).toContain(
    'Treadle 0.9.0 in its node_modules',
  );
});

test('a checkout runs as it is, from any folder and through a link, and keeps its pin', async () => {
  const build = workspace({ 'sub/notes.txt': '' });
  build.env.TREADLE_DAEMON = 'off';
  await build.succeed('wrapper', { cwd: 'sub' });
  const pin = pinOf(build);
  expect(join(build.root, pin.checkout, '/')).toBe(REPOSITORY);
  fs.symlinkSync('../treadlew', build.path('sub/link'));
  expect((await build.succeed('hello', { command: ['./link'], cwd: 'sub' })).tasks).toEqual({ ':hello': 'UP-TO-DATE' });
  await build.succeed('wrapper', { command: ['sh', 'treadlew'] });
  expect(pinOf(build)).toEqual(pin);
  expect(build.read('treadlew.bat')).not.toMatch(/[^\r]\n/);

  for (const encoding of ['utf8', 'utf16le']) {
    build.write({ '.treadlew/pin.json': Buffer.from(`\uFEFF${JSON.stringify(pin)}\r\n`, encoding) });
    expect((await build.succeed('--version', treadlew(build))).stdout).toMatch(/^Treadle \d/);
  }
});

test('a fresh clone is built once, also by two at a time, and again after a failure', async () => {
  const build = await withPin(
    { checkout: './clone' },
    {
      'clone/package.json': JSON.stringify({
        scripts: { build: 'echo noise | tee -a log && test -z "$BREAK" && sh mark' },
      }),
      'clone/mark': 'mkdir node_modules && touch node_modules/.built',
      'clone/packages/cli/package.json': '{ "version": "1.0.0" }',
      'clone/packages/cli/bin/treadle.js': REPORTER,
    },
  );
  expect((await build.succeed(['__complete', 'treadlew '], treadlew(build))).output).toBe('');
  expect((await build.fail('hello --offline', treadlew(build))).stderr).toContain('is not built yet');
  expect(build.exists('clone/log')).toBe(false);
  expect((await build.fail('hello', treadlew(build, { env: { BREAK: '1' } }))).stderr).toContain('whose build failed');

  const results = await Promise.all(['one', 'two'].map((task) => build.succeed(task, treadlew(build))));
  expect(results.map(({ stdout }) => JSON.parse(stdout).args)).toEqual([['one'], ['two']]);
  expect(build.read('clone/log')).toBe('noise\nnoise\n');
});

test('a bad pin or a missing Node is named', async () => {
  const build = await withPin({});
  for (const [pin, message] of [
    ['{', 'as JSON'],
    ['{"format":2,"version":"1.0.0"}', 'is not of format 1'],
    ['{"format":1,"version":"1.0.0","checkout":".."}', 'must have one of'],
    ['{"format":1,"version":"^1.0.0"}', 'needs an exact version'],
    ['{"format":1,"tarball":"t.tgz"}', 'needs the tarball\'s "sha256"'],
    [`{"format":1,"tarball":"t.tgz","sha256":"${'0'.repeat(64)}"}`, "Cannot get the tarball 't.tgz'"],
    ['{"format":1,"checkout":".."}', 'is not a checkout of it'],
  ]) {
    build.write({ '.treadlew/pin.json': pin });
    expect((await build.fail('hello', treadlew(build))).stderr).toContain(message);
  }
  expect((await build.fail('hello', treadlew(build, { env: { PATH: build.root } }))).stderr).toContain("no 'node'");
});

test.each([
  ['--treadle-version latest', 'not an exact version'],
  ['--treadle-version 1.0.0 --tarball t.tgz', 'only one of'],
  ['--tarball http://me:secret@127.0.0.1/t.tgz', 'password'],
])('wrapper %s is refused', async (args, message) => {
  const build = workspace();
  const { stderr } = await build.fail(`wrapper ${args}`, { code: 2 });
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('secret');
  expect(build.exists('treadlew')).toBe(false);
});

test("each example's treadlew runs this checkout, and is no copy of the wrapper", async () => {
  const outside = workspace();
  const { stdout: version } = await outside.succeed('--version');
  const examples = join(REPOSITORY, 'examples');
  const listing = ['ls-files', '--cached', '--others', '--exclude-standard', '*/settings.treadle.ts'];
  const roots = execFileSync('git', listing, { cwd: examples, encoding: 'utf8' }).trim().split('\n').map(dirname);
  expect(roots).toContain('gradle-project');
  for (const root of roots.map((name) => join(examples, name))) {
    expect((await outside.succeed('--version', { command: [join(root, 'treadlew')] })).stdout).toBe(version);
    const shared = relative(root, join(REPOSITORY, 'scripts/treadle.cjs')).replaceAll('/', '\\');
    expect(fs.readFileSync(join(root, 'treadlew.bat'), 'utf8')).toContain(`node "%~dp0${shared}" %*`);
    expect(fs.readdirSync(root)).not.toContain('.treadlew');
  }
});

test("in a fresh clone, an example's treadlew first builds Treadle", async () => {
  const copied = ['examples/gradle-project/treadlew', 'scripts/treadle.cjs'].concat(
    ['launch', 'install'].map((name) => `packages/cli/templates/wrapper/${name}.cjs`),
  );
  const clone = new Workspace({
    ...Object.fromEntries(copied.map((name) => [name, fs.readFileSync(join(REPOSITORY, name))])),
    'package.json': JSON.stringify({ scripts: { build: 'mkdir node_modules && touch node_modules/.built' } }),
    'packages/cli/package.json': '{ "version": "1.0.0" }',
    'packages/cli/bin/treadle.js': REPORTER,
  });
  const options = { command: ['sh', 'treadlew'], cwd: 'examples/gradle-project' };
  const { stdout, stderr } = await clone.succeed(['build', 'a b'], options);
  expect(stderr).toContain(`Building Treadle in ${clone.root}, once.`);
  expect(JSON.parse(stdout).args).toEqual(['build', 'a b']);
  expect((await clone.succeed('build', options)).stderr).toBe('');
});
