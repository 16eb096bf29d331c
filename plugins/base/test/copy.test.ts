import fs from 'node:fs';
import { base, Copy, CopySpec, Delete, Exec, Sync } from '@treadle/plugin-base';
import { checkTask, cliBuild, diskBuild, memoryBuild } from '@treadle/testkit';
import { describe, expect, test } from 'vitest';
import { treeOf } from '../../../e2e/support/on-disk.ts';
import { script } from '../../../e2e/support/workspace.ts';

const copying =
  (configure, type = Copy) =>
  (project) =>
    project.tasks.register('t', type, (task) => configure(task.into('out'), project));
const SOURCES = { 'src/a.txt': 'a', 'src/b.in': 'b', 'src/sub/c.txt': 'c', 'other/a.txt': 'other' };
const copied = async (build, ...flags) => {
  await build.run(['t', ...flags]);
  return treeOf(fs, build.path('out'));
};

test.each([
  [(task) => task.from('src'), { 'a.txt': 'a', 'b.in': 'b', 'sub/c.txt': 'c' }],
  [(task) => task.from(['src/sub/c.txt', 'missing'], { into: 'x/y' }), { 'x/y/c.txt': 'c' }],
  [(task) => task.from('src').include('a.*').include('*.in'), { 'a.txt': 'a', 'b.in': 'b' }],
  [(task) => task.exclude('sub').from('src', { include: '**/*.txt' }), { 'a.txt': 'a' }],
  [(task) => task.from('src', { exclude: '*.txt' }).rename(/(.*)\.in$/, '$1.out'), { 'b.out': 'b', 'sub/c.txt': 'c' }],
  [
    (task) => task.from('src/sub', { into: 'x', rename: (name) => `1${name}` }).rename((name) => `2${name}`),
    { 'x/21c.txt': 'c' },
  ],
  [
    (task) => task.from('src/a.txt', { mode: 0o755, filter: (line) => `${line}!` }).filter((line) => `${line}?`),
    { 'a.txt': 'a!? (x)' },
  ],
  [(task) => task.from(['src/a.txt', 'other']).duplicatesStrategy.set('keep-first'), { 'a.txt': 'a' }],
  [(task) => task.from(['src/a.txt', 'other']).duplicatesStrategy.set('keep-last'), { 'a.txt': 'other' }],
])('%s', async (configure, expected) => {
  expect(await copied(diskBuild(copying(configure)).write(SOURCES))).toEqual(expected);
});

test.each([
  [(task) => task.from('src').from('other'), "'a.txt' would be written twice."],
  [(task) => task.from('src').rename('b.in', 'sub'), "'sub' would be written twice."],
  [(task) => task.from('src', { into: '../up' }), 'not a place inside the destination'],
  [(task) => task.from('src').rename(() => '../../up'), 'not a place inside the destination'],
  [(task) => task.from('src').into('src'), 'onto itself'],
])('%s is refused', async (configure, message) => {
  const build = diskBuild(copying(configure)).write(SOURCES);
  expect((await build.runAndFail('t')).problems[0].message).toContain(message);
  expect(treeOf(fs, build.path('src'))).toEqual({ 'a.txt': 'a', 'b.in': 'b', 'sub/c.txt': 'c' });
});

test('a shared spec may grow after a task has taken it, and brings its task dependencies', async () => {
  const build = diskBuild((project) => {
    const spec = new CopySpec().from('src/a.txt');
    const first = project.tasks.register('first', Copy, (task) => task.from('src/sub').into('build/first'));
    copying((task) => task.with(spec, { into: 'top' }))(project).get();
    spec.from(first, { into: 'late' });
  });
  expect(await copied(build.write(SOURCES))).toEqual({ 'top/a.txt': 'a', 'top/late/c.txt': 'c' });
});

test('a change to the options, to a function, or to the source that a file is in is noticed', async () => {
  const appending = (suffix) => ({
    'build.treadle.ts': script(
      `tasks.register('t', Copy, (task) => {
        task.into('out').from('x', { into: project.providers.property('into').orElse('x') });
        task.from('y').filter((line) => line + '${suffix}');
      });`,
      "import { Copy } from '@treadle/plugin-base';",
    ),
  });
  const build = cliBuild().write({ ...appending('1'), 'x/f': 'f' });
  expect(await copied(build)).toEqual({ 'x/f': 'f1' });
  expect((await build.run('t')).outcomes[':t']).toBe('up-to-date');
  expect(await copied(build, '-Pinto=z')).toEqual({ 'z/f': 'f1' });
  build.write(appending('2'));
  expect(await copied(build, '-Pinto=z')).toEqual({ 'z/f': 'f2' });
  build.write({ 'y/f': 'f' }).remove('x');
  expect(await copied(build, '-Pinto=z')).toEqual({ f: 'f2' });
});

describe('filters', () => {
  const filtered = (content, configure) =>
    diskBuild(copying((task, project) => configure(task.from('in'), project))).write({ in: content });

  test('keep line endings and a byte-order mark, drop lines, and do not split a character', async () => {
    const long = '漢'.repeat(100_000);
    const build = filtered(`\uFEFFone\r\ndrop\n${long}\n\nlast`, (task) =>
      task.filter((line) => (line === 'drop' ? null : `<${line}>`)),
    );
    await build.run('t');
    expect(build.read('out/in')).toBe(`\uFEFF<one>\r\n<${long}>\n<>\n<last>`);
  });

  test('expand inserts values as text', async () => {
    const build = filtered('${v} \\${v} $v ${odd}', (task, { version }) => task.expand({ v: version, odd: '$& ${v}' }));
    expect(await copied(build)).toEqual({ in: 'unspecified ${v} $v $& ${v}' });
  });

  test('name the file and line of an unknown placeholder, and refuse what is not UTF-8', async () => {
    const unknown = filtered('\n${verison}', (task) => task.expand({ version: 1 }));
    expect((await unknown.runAndFail('t')).problems[0]).toMatchObject({
      location: { file: unknown.path('in'), line: 2 },
      hint: "Did you mean 'version'?",
    });
    const binary = filtered(Buffer.from([0xff, 0xd8]), (task) => task.expand({}));
    expect((await binary.runAndFail('t')).problems[0]).toMatchObject({
      code: 'bad-encoding',
      location: { file: binary.path('in') },
    });
  });
});

describe('links', () => {
  function linked(keepLinks, links) {
    const build = diskBuild(copying((task) => task.from('src').keepLinks.set(keepLinks))).write({
      'src/tool': 'tool',
      'elsewhere/f': 'f',
    });
    fs.chmodSync(build.path('src/tool'), 0o755);
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, build.path(`src/${name}`));
    return build;
  }

  test('are followed, unless they are to be kept', async () => {
    const links = { file: 'tool', folder: '../elsewhere' };
    expect(await copied(linked(false, links))).toEqual({ tool: 'tool (x)', file: 'tool (x)', 'folder/f': 'f' });
    expect(await copied(linked(true, { ...links, loop: '.', dangling: 'nowhere' }))).toEqual({
      tool: 'tool (x)',
      file: '-> tool',
      folder: '-> ../elsewhere',
      loop: '-> .',
      dangling: '-> nowhere',
    });
  });

  test.each([
    ['..', 'a folder that contains it'],
    ['nowhere', 'which does not exist'],
    ['link', 'which does not exist'],
  ])('to %s cannot be followed', async (target, why) => {
    const [problem] = (await linked(false, { link: target }).runAndFail('t')).problems;
    expect(problem.message).toMatch(`src/link': it points to '${target}', ${why}.`);
    expect(problem.hint).toContain('keepLinks.set(true)');
  });

  test('that are named as a source are treated like those in a folder', async () => {
    const build = diskBuild(
      copying((task, { providers }) => task.from('link').keepLinks.set(providers.property('keep').map(Boolean))),
    );
    fs.symlinkSync('nowhere', build.path('link'));
    expect((await build.runAndFail('t -Pkeep')).problems[0].code).toBe('broken-link');
    expect(await copied(build, '-Pkeep=yes')).toEqual({ link: '-> nowhere' });
  });

  test('are deleted themselves, never what they point to', async () => {
    const build = diskBuild((project) => {
      project.apply(base);
      project.tasks.register('t', Delete, (task) => task.delete(project.fileTree('src')));
    }).write({ 'elsewhere/f': 'f', 'src/g': '', 'build/h': '' });
    for (const folder of ['src', 'build']) fs.symlinkSync('../elsewhere', build.path(`${folder}/link`));
    await build.run('t clean');
    expect(treeOf(fs, build.path())).toEqual({ 'elsewhere/f': 'f', 'src/': '' });
  });
});

test("Copy leaves other people's files, while Sync removes them as soon as they appear", async () => {
  const [copy, sync] = [Copy, Sync].map((type) =>
    diskBuild(copying((task) => task.from('src/sub'), type)).write(SOURCES),
  );
  for (const build of [copy, sync]) {
    await build.run('t');
    expect((await build.run('t')).outcomes[':t']).toBe('up-to-date');
    build.write({ 'out/extra/mine': 'mine' });
  }
  expect(await copied(copy)).toEqual({ 'c.txt': 'c', 'extra/mine': 'mine' });
  expect(await copied(sync)).toEqual({ 'c.txt': 'c' });
});

test.each([
  [Delete, (task) => task.delete('')],
  [Delete, (task) => task.delete('src', '..')],
  [Sync, (task) => task.from('src').into('.')],
  [Sync, (task) => task.from('src/sub').into('src')],
])('%o with %s does not cost the sources', async (type, configure) => {
  const build = memoryBuild(({ tasks }) => tasks.register('t', type, configure)).write(SOURCES);
  expect((await build.runAndFail('t')).problems[0].message).toMatch(/Refusing to delete|would delete its own source/);
  expect(Object.keys(SOURCES).filter((name) => !build.exists(name))).toEqual([]);
});

describe('Exec', () => {
  const failure = async (build) => (await build.runAndFail('t')).problems[0].message;

  test('passes arguments as they are, and counts its own script as an input', async () => {
    const build = diskBuild((project) =>
      project.tasks.register('t', Exec, (task) => {
        task.commandLine('./tool', '$HOME *', project.version, project.file('x'));
        task.workingDirectory.set('bin');
        task.environment.put('WORD', 'word');
        task.outputs.dir('out');
      }),
    ).write({ 'bin/tool': '#!/bin/sh\nprintf "%s|" "$@" "$WORD"' });
    expect(await failure(build)).toBe("Cannot run './tool': it is not executable.");
    fs.chmodSync(build.path('bin/tool'), 0o755);
    expect((await build.run('t')).task('t').output).toBe(`$HOME *|unspecified|${build.path('x')}|word|`);
    expect((await build.run('t')).outcomes[':t']).toBe('up-to-date');
    expect(await failure(build.write({ 'bin/tool': '#!/bin/sh\nexit 3' }))).toBe("'./tool' ended with exit code 3.");
  });

  test('says when the command is not there', async () => {
    const build = diskBuild(({ tasks }) => tasks.register('t', Exec, (task) => task.commandLine('no such tool')));
    expect(await failure(build)).toBe("Cannot run 'no such tool': it was not found.");
  });
});

test.each([Copy, Sync])('%o is well behaved', async (type) => {
  const configure = (task, { providers }) =>
    task.from('src', { exclude: '*.in' }).expand({ word: providers.property('word').orElse('one') });
  const build = memoryBuild(copying(configure, type)).write({ ...SOURCES, 'src/a.txt': '${word}' });
  expect(await checkTask(build, 't', { cacheable: false, changes: { word: '-Pword=two' } })).toEqual({
    inputFiles: ['src/a.txt', 'src/sub/c.txt'],
  });
});

test('an Exec that declares its files is well behaved', async () => {
  const build = diskBuild(({ tasks, providers }) =>
    tasks.register('t', Exec, (task) => {
      task.commandLine('cp', 'in', providers.property('to').orElse('build/out/a'));
      task.inputs.file('in');
      task.outputs.dir('build/out');
      task.outputs.cacheIf(() => true);
    }),
  ).write({ in: 'in', other: '' });
  expect(await checkTask(build, 't', { changes: { argument: '-Pto=build/out/b' } })).toEqual({ inputFiles: ['in'] });
});
