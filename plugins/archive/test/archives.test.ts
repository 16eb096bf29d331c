import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { FatJar, Jar, Tar, Unzip, Zip } from '@treadle/plugin-archive';
import { checkTask, diskBuild, memoryBuild } from '@treadle/testkit';
import { describe, expect, test, vi } from 'vitest';
import { treeOf } from '../../../e2e/support/on-disk.ts';
import { formatManifest } from '../src/manifest.ts';

const LONG = `${'long-folder-name/'.repeat(30)}${'n'.repeat(250)}`;
const LARGE = randomBytes(400_000).toString('latin1');
const FILES = {
  'src/a b/é漢 $x [1].txt': 'odd',
  'src/tool': 'tool',
  [`src/${LONG}`]: 'long',
  'src/large': Buffer.from(LARGE, 'latin1'),
};
const tool = (command, ...args) =>
  execFileSync(command, args, { env: { ...process.env, LC_ALL: 'C.UTF-8', TZ: 'UTC' }, encoding: 'utf8' });

describe.each([
  ['zip', Zip, (file, into) => tool('unzip', file, '-d', into)],
  ['tar', Tar, (file, into) => tool('tar', '-xf', file, '-C', into)],
  ['tgz', Tar, (file, into) => tool('tar', '-xzf', file, '-C', into)],
])('a %s', (extension, type, extract) => {
  const archive = `build/distributions/test.${extension}`;
  function packing(configure = (_task) => {}, files = FILES) {
    const build = diskBuild(({ tasks }) =>
      tasks.register('t', type, (task) => {
        if (extension === 'tgz') task.compression.set('gzip');
        configure(task.from('src'));
      }),
    ).write(files);
    fs.mkdirSync(build.path('src/empty'));
    if (build.exists('src/tool')) fs.chmodSync(build.path('src/tool'), 0o700);
    return build;
  }
  async function roundTrip(build) {
    await build.run('t');
    fs.mkdirSync(build.path('extracted'));
    extract(build.path(archive), build.path('extracted'));
    return treeOf(fs, build.path('extracted'));
  }

  test('gives back odd and long names, empty folders, links and the executable bit', async () => {
    const build = packing((task) => task.keepLinks.set(true));
    fs.symlinkSync('tool', build.path('src/link'));
    fs.symlinkSync(LONG, build.path('src/long link'));
    expect(await roundTrip(build)).toEqual(treeOf(fs, build.path('src')));
    expect(fs.statSync(build.path('extracted/tool')).mode & 0o777).toBe(0o755);
  });

  test('has the same bytes whatever the times, the time zone, the umask or the order of creation', async () => {
    const first = packing();
    await first.run('t');
    const second = packing(undefined, Object.fromEntries(Object.entries(FILES).reverse()));
    fs.utimesSync(second.path('src/tool'), 1, 1);
    fs.chmodSync(second.path('src/large'), 0o600);
    vi.stubEnv('TZ', 'Asia/Kathmandu');
    await second.run('t');
    vi.unstubAllEnvs();
    expect(fs.readFileSync(second.path(archive)).equals(fs.readFileSync(first.path(archive)))).toBe(true);
  });

  test('takes filtered files, under a top folder', async () => {
    const build = packing(
      (task) =>
        task
          .into('top')
          .filter((line) => line + line)
          .includeEmptyDirs.set(false),
      { 'src/a': 'é\n' },
    );
    expect(await roundTrip(build)).toEqual({ 'top/a': 'Ã©Ã©\n' });
  });

  test.each([
    ['a duplicate', (task) => task.from('src/tool'), "'tool' would be written twice."],
    ['a filter that fails halfway', (task) => task.expand({}), 'is not UTF-8 text'],
    [
      'a name that would be read as a path',
      (task) => task.rename('tool', 'C:tool'),
      "'C:tool' cannot be in an archive",
    ],
  ])('is not left behind after %s', async (_name, configure, message) => {
    const build = packing(configure);
    expect((await build.runAndFail('t')).problems[0].message).toContain(message);
    expect(build.exists(archive)).toBe(false);
  });
});

test('a name is made of the parts that are set, and an archive under an old name goes', async () => {
  const build = memoryBuild((project) => {
    project.version.set(project.providers.property('version').orElse('unspecified'));
    project.tasks.register('t', Jar, (task) => task.archiveClassifier.set('sources'));
  });
  const names = async (commandLine) => {
    await build.run(commandLine);
    return build.list('build/libs');
  };
  expect(await names('t')).toEqual(['test-sources.jar']);
  expect(await names('t -Pversion=1.0')).toEqual(['test-1.0-sources.jar']);
});

test('a manifest wraps at 72 bytes between characters, and cannot be given a line of its own', () => {
  const lines = formatManifest({ Title: '漢'.repeat(50) })
    .toString()
    .split('\r\n');
  expect(lines.map((line) => Buffer.byteLength(line))).toEqual([21, 70, 70, 19, 0, 0]);
  expect(lines.slice(1).join('\n').replaceAll('\n ', '')).toBe(`Title: ${'漢'.repeat(50)}\n\n`);
  expect(() => formatManifest({ Title: 'a\nMain-Class: Evil' })).toThrow('must be a single line');
  expect(() => formatManifest({ 'a b': '' })).toThrow('its name may hold only');
});

test('a manifest among the sources is used, unless the jar has attributes too', async () => {
  const jarWith = (attributes) =>
    diskBuild(({ tasks }) =>
      tasks.register('t', Jar, (task) => task.from('src').manifest.attributes(attributes)),
    ).write({
      'src/A': '',
      'src/META-INF/MANIFEST.MF': 'Mine: yes\n',
    });
  const build = jarWith({});
  await build.run('t');
  expect(tool('unzip', '-Z1', build.path('build/libs/test.jar'))).toBe('META-INF/\nMETA-INF/MANIFEST.MF\nA\n');
  expect(tool('unzip', '-p', build.path('build/libs/test.jar'), 'META-INF/MANIFEST.MF')).toBe('Mine: yes\n');
  expect((await jarWith({ Title: 'x' }).runAndFail('t')).problems[0].code).toBe('duplicate-entry');
});

test('Unzip undoes Zip, and refuses an entry that would land outside', async () => {
  const build = diskBuild((project) => {
    const zip = project.tasks.register('zip', Zip, (task) => task.from('src'));
    project.tasks.register('unzip', Unzip, (task) => {
      task.archives.from(project.providers.property('archive').orElse(zip));
      task.destinationDirectory.set('build/out');
    });
  }).write({ ...FILES, 'src/xx/evil': '' });
  fs.chmodSync(build.path('src/tool'), 0o755);
  await build.run('unzip');
  expect(treeOf(fs, build.path('build/out'))).toEqual(treeOf(fs, build.path('src')));

  const bytes = fs.readFileSync(build.path('build/distributions/test.zip'), 'latin1');
  build.write({ 'evil.zip': Buffer.from(bytes.replaceAll('xx/evil', '../evil'), 'latin1') });
  expect((await build.runAndFail('unzip -Parchive=evil.zip')).problems[0].message).toMatch(
    /^Cannot unpack .*evil.zip.*\.\.\/evil/,
  );
  expect(build.exists('build/evil')).toBe(false);
});

test.each([
  ['zip', ['src/a.txt']],
  ['tar', ['src/a.txt']],
  ['jar', ['src/a.txt']],
  ['fatJar', ['other.txt', 'src/a.txt']],
  ['unzip', ['src/a.txt']],
])('%s is well behaved', async (name, inputFiles) => {
  const build = diskBuild(({ tasks, providers }) => {
    const into = providers.property('into').orElse('top');
    const zip = tasks.register('zip', Zip, (task) => task.from('src', { into }));
    tasks.register('tar', Tar, (task) => task.from('src', { into }).compression.set('gzip'));
    tasks.register('jar', Jar, (task) => task.from('src').manifest.attributes({ Title: into }));
    tasks.register('fatJar', FatJar, (task) => task.from('other.txt').libraries.from(zip));
    tasks.register('unzip', Unzip, (task) => {
      task.archives.from(zip);
      task.destinationDirectory.set('build/out');
    });
  }).write({ 'src/a.txt': 'a', 'other.txt': 'other' });
  expect(await checkTask(build, name, { cacheable: /jar/i.test(name), changes: { into: '-Pinto=x' } })).toEqual({
    inputFiles,
  });
});
