import fs from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  DefaultTask,
  Incremental,
  Input,
  InputDirectory,
  OutputDirectory,
  SkipWhenEmpty,
  TaskAction,
} from '@treadle/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { untilFileClockTicks, untilSettled } from '../../../e2e/support/file-times.ts';
import { onDisk, treeOf } from '../../../e2e/support/on-disk.ts';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

const UNCHANGED = 'Its code, inputs and outputs are unchanged.';

/** One task `t` that writes build/out/result. */
const single =
  (configure = (_task, _project) => {}) =>
  (project) =>
    project.tasks.register('t', (task) => {
      task.outputs.dir('build/out');
      task.doLast(() => project.file('build/out/result').writeText('result'));
      configure(task, project);
    });
const why = async (build, options) =>
  (await build.run('t', options)).reasons[':t'].filter((reason) => !reason.startsWith('It is not cached'));

describe('on the real file system', () => {
  async function built() {
    const build = onDisk(single((task) => task.inputs.dir('src'))).write({
      'src/a': 'one',
      'src/sub/b': 'two',
      same: 'one',
      'same too': 'one',
    });
    fs.symlinkSync('../same', build.path('src/link'));
    await untilSettled(build.root);
    expect(await why(build)).toEqual(['There is no record of an earlier run.']);
    return build;
  }

  const sameSizeAndTime = (build) => {
    const { atime, mtime } = fs.statSync(build.path('src/a'));
    build.write({ 'src/a': 'uno' });
    fs.utimesSync(build.path('src/a'), atime, mtime);
  };
  const relink = (build) => {
    build.remove('src/link');
    fs.symlinkSync('../same too', build.path('src/link'));
  };

  test.each([
    ['content, at the same size and time', sameSizeAndTime, "Input file 'src/a' changed."],
    ['an added file', (build) => build.write({ 'src/sub/c': '' }), "Input file 'src/sub/c' was added."],
    ['a removed file', (build) => build.remove('src/a'), "Input file 'src/a' was removed."],
    [
      'a name',
      (build) => fs.renameSync(build.path('src/a'), build.path('src/A')),
      "Input file 'src/a' was removed.",
      "Input file 'src/A' was added.",
    ],
    [
      'the executable bit',
      (build) => fs.chmodSync(build.path('src/a'), 0o755),
      "Input file 'src/a' became executable.",
    ],
    ['a link target', relink, "Input file 'src/link' now links to '../same too'."],
    ['what a link points to', (build) => build.write({ same: 'other' }), "Input file 'src/link' changed."],
    ['an empty folder', (build) => fs.mkdirSync(build.path('src/empty')), "Input folder 'src/empty' was added."],
    ['a link loop', (build) => fs.symlinkSync('..', build.path('src/sub/up')), "Input file 'src/sub/up' was added."],
    ['a dangling link', (build) => fs.symlinkSync('nowhere', build.path('src/x')), "Input file 'src/x' was added."],
    [
      'an edited output',
      (build) => build.write({ 'build/out/result': 'edited' }),
      "Output file 'build/out/result' changed.",
    ],
    ['a deleted output', (build) => build.remove('build/out/result'), "Output file 'build/out/result' was removed."],
    [
      'the mode of an output',
      (build) => fs.chmodSync(build.path('build/out/result'), 0o755),
      "Output file 'build/out/result' became executable.",
    ],
    ['the script', (build) => Object.assign(build, { scriptVersion: '2' }), "The code in 'build.treadle.ts' changed."],
  ])('notices %s', async (_name, change, ...reasons) => {
    const build = await built();
    change(build);
    expect(await why(build)).toEqual(reasons);
    expect(treeOf(fs, build.path('build/out'))).toEqual({ result: 'result' });
    expect(await why(build)).toEqual([UNCHANGED]);
  });

  test.each([
    ['a touched file', (build) => fs.utimesSync(build.path('src/a'), 1, 1)],
    ['the same content written again', (build) => build.write({ 'src/a': 'one', 'build/out/result': 'result' })],
    ['a file elsewhere', (build) => build.write({ 'other/a': '' })],
  ])('ignores %s', async (_name, change) => {
    const build = await built();
    change(build);
    expect(await why(build)).toEqual([UNCHANGED]);
  });

  test('ignores where the checkout is', async () => {
    const build = await built();
    fs.renameSync(build.root, `${build.root} moved`);
    const moved = new MemoryBuild(
      single((task) => task.inputs.dir('src')),
      { fs, root: `${build.root} moved`, home: `${build.root} home` },
    );
    expect(await why(moved)).toEqual([UNCHANGED]);
  });
});

test('a file that is rewritten within one tick of a coarse clock is read again', async () => {
  const memory = new MemoryBuild(() => {}).fs;
  const second = 1_700_000_000_000;
  vi.useFakeTimers({ toFake: ['Date'], now: second + 900 });
  onTestFinished(() => void vi.useRealTimers());
  const coarse = (call) => (path, options) => {
    const status = memory[call](path, options);
    return status && Object.assign(status, { mtimeMs: second, ctimeMs: second });
  };
  const build = new MemoryBuild(
    single((task) => task.inputs.file('a')),
    { fs: { ...memory, statSync: coarse('statSync'), lstatSync: coarse('lstatSync') } },
  );
  await why(build.write({ a: 'one' }));
  expect(await why(build.write({ a: 'two' }))).toEqual(["Input file 'a' changed."]);
});

describe('values', () => {
  const stateText = (build) => JSON.stringify([treeOf(build.fs, build.path('.treadle')), treeOf(build.fs, '/home')]);

  test('are shown from what to what', async () => {
    const build = new MemoryBuild(
      single((task, { providers }) =>
        task.inputs.property(
          'v',
          providers.property('v').map((v) => ({ list: [v, 1] })),
        ),
      ),
    );
    await why(build, { properties: { v: 'a' } });
    expect(await why(build, { properties: { v: 'b' } })).toEqual([
      `Input 'v' changed from {"list": ["a", 1]} to {"list": ["b", 1]}.`,
    ]);
  });

  test.each([
    ['from the environment', ({ providers }) => providers.env('TOKEN').map((value) => value.toUpperCase())],
    ['read inside a function', ({ providers }) => providers.of(() => providers.env('TOKEN').get().toUpperCase())],
    [
      'read after an await',
      ({ providers }) => providers.of(() => nextTurn().then(() => providers.env('TOKEN').get().toUpperCase())),
    ],
    ['worked on while configuring', ({ providers }) => [...providers.env('TOKEN').get()].join('').toUpperCase()],
    [
      'marked secret and worked on while configuring',
      ({ providers }) => providers.property('token').secret().get().toUpperCase(),
    ],
    ['copied out of the environment', ({ context }) => `Bearer ${context.environment.TOKEN}`],
    ['nested in data', ({ providers }) => ({ deep: [providers.property('token').secret()] })],
  ])('%s are shown only as changed, and stored only as hashes', async (_name, valueFor) => {
    const build = new MemoryBuild(
      single((task, project) => {
        task.inputs.property('token', valueFor(project));
        task.outputs.cacheIf(() => true);
      }),
    );
    const withToken = (token) => ({ environment: { TOKEN: token }, properties: { token } });
    await why(build, withToken('first-hunter'));
    expect(await why(build, withToken('second-hunter'))).toContain("Input 'token' changed.");
    expect(stateText(build)).toContain('task-history');
    expect(stateText(build)).not.toMatch(/hunter/i);
  });

  test.each([
    [1, '1'],
    [[], {}],
    [new Set([1]), new Set([2])],
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [new Date(0), new Date(1)],
    [/a/, /a/i],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
    [[null], [undefined]],
    [Buffer.from('a'), Buffer.from('b')],
  ])('%o differs from %o', async (first, second) => {
    let value = first;
    const build = new MemoryBuild(single((task) => task.inputs.property('v', value)));
    await why(build);
    expect(await why(build)).toEqual([UNCHANGED]);
    value = second;
    expect((await why(build))[0]).toMatch(/^Input 'v' changed/);
  });

  test('that cannot be compared are refused', async () => {
    const { problem } = await new MemoryBuild(single((task) => task.inputs.property('v', new WeakMap()))).run('t');
    expect(problem.message).toBe(
      "Input 'v' of task ':t' holds an instance of WeakMap, which cannot be compared between builds.",
    );
  });

  test('count even when undeclared, if a script or an action reads them through a provider', async () => {
    const build = new MemoryBuild(
      single((task, { providers }) => {
        const early = providers.property('early').orUndefined();
        task.doLast(() => console.log(early, providers.env('LATE').orUndefined()));
      }),
    );
    await why(build);
    expect(await why(build, { environment: { OTHER: 'x' } })).toEqual([UNCHANGED]);
    expect(await why(build, { environment: { LATE: 'x' } })).toEqual([
      "Environment variable 'LATE', which its action reads, changed.",
    ]);
    expect(await why(build, { environment: { LATE: 'x' }, properties: { early: '' } })).toEqual([
      "Command-line property '-Pearly', which its script reads, changed.",
    ]);
  });
});

test.each([
  ['root-relative', 'a/d/f', 'b/d/f', 'executed'],
  ['relative', 'a/d/f', 'b/d/f', 'up-to-date'],
  ['relative', 'a/d/f', 'a/e/f', 'executed'],
  ['name-only', 'a/d/f', 'a/e/f', 'up-to-date'],
  ['name-only', 'a/d/f', 'a/d/g', 'executed'],
  ['none', 'a/d/f', 'b/g', 'up-to-date'],
])('with the path sensitivity %s, moving %s to %s gives %s', async (sensitivity, from, to, outcome) => {
  let folder = from[0];
  const build = new MemoryBuild(single((task) => task.inputs.dir(folder).withPathSensitivity(sensitivity)));
  await build.write({ [from]: 'x' }).run('t');
  build.remove(folder);
  folder = to[0];
  expect((await build.write({ [to]: 'x' }).run('t')).outcomes[':t']).toBe(outcome);
});

test("the project's version and name count for an action that reads them, and for no other", async () => {
  class Stamp extends DefaultTask {
    @OutputDirectory target = 'build/out';
    @TaskAction
    run() {
      console.log(this.project.name, this.project.version.get());
    }
  }
  let version = '1';
  const stamping = new MemoryBuild((project) => [project.tasks.register('t', Stamp), project.version.set(version)]);
  const plain = new MemoryBuild(single());
  await Promise.all([why(stamping), why(plain)]);
  version = '2';
  expect(await why(stamping)).toEqual(["The project's version, which its action reads, changed."]);
  for (const build of [stamping, plain]) build.settings = { name: 'renamed' };
  expect(await why(stamping)).toEqual(["The project's name, which its action reads, changed."]);
  expect(await why(plain)).toEqual([UNCHANGED]);
});

test('a class path counts order and content, but not names', async () => {
  let members = ['a.jar', 'b.jar'];
  const build = new MemoryBuild(single((task) => task.inputs.files(members).asClasspath().withName('classpath')));
  await why(build.write({ 'a.jar': 'A', 'b.jar': 'B', 'c.jar': 'B' }));
  members = ['b.jar', 'a.jar'];
  expect(await why(build)).toEqual(["Input 'classpath' has its files in another order or place."]);
  members = ['c.jar', 'a.jar'];
  expect(await why(build)).toEqual([UNCHANGED]);
});

test('a task without outputs, or with a false upToDateWhen, always runs', async () => {
  const always = new MemoryBuild(({ tasks }) => tasks.register('t', (task) => task.doLast(() => {})));
  const refusing = new MemoryBuild(single((task) => task.outputs.upToDateWhen(() => false)));
  await Promise.all([why(always), why(refusing)]);
  expect(await why(always)).toEqual(['It declares no outputs, so it always runs.']);
  expect(await why(refusing)).toEqual(['Its upToDateWhen condition is false.']);
});

test('an input that is edited while the task runs, even if put back, makes it run again', async () => {
  let meddles = true;
  const build = onDisk(
    single((task) => {
      task.inputs.file('a');
      task.outputs.cacheIf(() => true);
      task.doFirst(async () => {
        await untilFileClockTicks();
        if (meddles) build.write({ a: 'two' }).write({ a: 'one' });
      });
    }),
  ).write({ a: 'one' });
  expect(await why(build)).toContain("It was not stored in the build cache: 'a' changed while the task ran.");
  meddles = false;
  expect(await why(build)).toEqual([
    "During its last run, 'a' changed while the task ran.",
    'The build cache has no entry for these inputs.',
  ]);
});

test('@Incremental gives the added, changed and removed files, and all of them when it must', async () => {
  class Mirror extends DefaultTask {
    @Incremental @SkipWhenEmpty @InputDirectory source;
    @Input mode;
    @OutputDirectory target;
    @TaskAction
    async run(changes) {
      const all = changes.of(this.source);
      console.log(changes.isIncremental, all.map(({ type, relativePath }) => `${type} ${relativePath}`).join(', '));
      for (const { type, file, relativePath } of all) {
        const copy = this.target.get().file(relativePath);
        if (type === 'removed') await this.project.context.fileSystem.remove(copy.path);
        else if ((await file.readText()) === 'bad') throw new Error('bad file');
        else await copy.writeText(await file.readText());
      }
    }
  }
  const build = new MemoryBuild(({ tasks, providers }) =>
    tasks.register('t', Mirror, (task) => {
      task.source.set('src');
      task.target.set('build/out');
      task.mode.set(providers.property('mode').orElse(''));
    }),
  );
  const told = async (options) => (await build.run('t', options)).output[':t']?.trim();

  build.write({ 'src/a': '1', 'src/b': '1', 'src/c': '1' });
  expect(await told()).toBe('false added a, added b, added c');
  build.write({ 'src/a': '2', 'src/d/e': '1' }).remove('src/b');
  expect(await told()).toBe('true removed b, changed a, added d/e');
  expect(treeOf(build.fs, build.path('build/out'))).toEqual({ a: '2', c: '1', 'd/e': '1' });

  const everything = 'false added a, added c, added d/e';
  expect(await told({ properties: { mode: 'other' } })).toBe(everything);
  await told();
  build.remove('build/out/c');
  expect(await told()).toBe(everything);
  build.write({ 'src/a': 'bad' });
  expect(await told()).toBe('true changed a');
  build.write({ 'src/a': '3' });
  expect(await told()).toBe(everything);

  build.remove('src');
  expect((await build.run('t')).outcomes[':t']).toBe('no-source');
  expect(build.exists('build/out')).toBe(false);
});
