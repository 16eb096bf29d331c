import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { untilFileClockTicks } from '../../../e2e/support/file-times.ts';
import { onDisk, treeOf } from '../../../e2e/support/on-disk.ts';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

/** Registers a task that writes the files named by the `-P` value of its own name into a folder. */
function writer(project, name, folder) {
  return project.tasks.register(name, (task) => {
    const names = project.providers.property(name).orElse(name);
    task.inputs.property('names', names);
    task.outputs.dir(folder);
    task.doLast(async () => {
      for (const file of names.get().split(' ')) {
        // Other tasks get their turn meanwhile, and each write has a time of its own.
        await untilFileClockTicks();
        if (file === 'fail') throw new Error('failed on purpose');
        await project.file(`${folder}/${file}`).writeText(name);
      }
    });
  });
}
const write = (build, t) => build.run('t', { properties: { t } });

describe.each(['build/out', 'src/generated'])('in %s', (folder) => {
  const setUp = () => onDisk((project) => writer(project, 't', folder));
  const tree = (build) => treeOf(fs, build.path(folder));

  test.each([[[]], [['.treadle']], [['build/.treadle']]])(
    "stale outputs go and other people's files stay, also without %j",
    async (lost) => {
      const build = setUp().write({ [`${folder}/before`]: 'mine' });
      await write(build, 'a sub/b shared/c');
      build.write({ [`${folder}/shared/after`]: 'mine' });
      for (const name of lost) build.remove(name);
      await write(build, 'd');
      expect(tree(build)).toEqual({ before: 'mine', d: 't', 'shared/after': 'mine' });
    },
  );

  test('what a failed run wrote goes too', async () => {
    const build = setUp();
    await write(build, 'half fail');
    await write(build, 'whole');
    expect(tree(build)).toEqual({ whole: 't' });
  });

  test('a link that took the place of a folder is not followed', async () => {
    const build = setUp().write({ 'precious/b': 't' });
    await write(build, 'sub/b');
    build.remove(`${folder}/sub`);
    fs.symlinkSync(build.path('precious'), build.path(`${folder}/sub`));
    await write(build, 'a');
    expect(tree(build)).toEqual({ a: 't' });
    expect(build.read('precious/b')).toBe('t');
  });
});

test('outside the build folder, an edited output is set aside and an overwritten file is never removed', async () => {
  const build = new MemoryBuild((project) => writer(project, 't', 'src')).write({ 'src/own': 'mine' });
  await write(build, 'own made');
  build.write({ 'src/made': 'an hour of work' });
  const { output } = await write(build, 'other');
  expect(treeOf(build.fs, build.path('src'))).toEqual({ own: 't', other: 't' });
  const asideFolder = /Moved 'src\/made' to '(.*?)'/.exec(output[':t'])[1];
  expect(build.read(`${asideFolder}/src/made`)).toBe('an hour of work');
});

test('an output outside the build folder is still known after a clean, a build, and the loss of .treadle', async () => {
  const build = new MemoryBuild((project) => writer(project, 't', 'generated'));
  await write(build, 'old');
  build.remove('build');
  expect((await write(build, 'old')).outcomes[':t']).toBe('up-to-date');
  build.remove('.treadle');
  await write(build, 'new');
  expect(treeOf(build.fs, build.path('generated'))).toEqual({ new: 't' });
});

test('what others add to a folder of sources while a task writes there is not lost', async () => {
  let meanwhile = { 'saved.txt': 'mine', '.git/objects/ab': 'commit' };
  const build = new MemoryBuild((project) => {
    writer(project, 't', '.').configure((task) => task.doLast(() => build.write(meanwhile)));
  }).write({ 'source.txt': '' });
  await write(build, 'one');
  meanwhile = {};
  await write(build, 'two');
  expect(build.read('.git/objects/ab')).toBe('commit');
  expect(build.exists('one')).toBe(false);
  expect(Object.values(treeOf(build.fs, build.path('.treadle/set-aside')))).toContain('mine');
});

test('when an output moves, the old one goes', async () => {
  let folder = 'build/old';
  const build = new MemoryBuild((project) => writer(project, 't', folder));
  await build.run('t');
  folder = 'build/new';
  expect((await build.run('t')).reasons[':t'][0]).toBe(
    "Output '#1' moved from folder 'build/old' to folder 'build/new'.",
  );
  expect(treeOf(build.fs, build.path('build'))).toEqual({ 'new/t': 't' });
});

test('tasks may share a folder, even in parallel, and a file may pass from one to the other', async () => {
  const build = new MemoryBuild((project) => ['a', 'b'].map((name) => writer(project, name, 'build/out')));
  const run = (properties) => build.run('a b', { maxWorkers: 2, properties });
  await run({ a: '1 2', b: '3 4' });
  expect((await run({ a: '1', b: '3 4' })).outcomes).toEqual({ ':a': 'executed', ':b': 'up-to-date' });
  expect((await run({ a: '1 4', b: '3' })).result).toBe('success');
  expect(treeOf(build.fs, build.path('build/out'))).toEqual({ 1: 'a', 3: 'b', 4: 'a' });
  await run({ a: '1', b: '3' });
  expect(treeOf(build.fs, build.path('build/out'))).toEqual({ 1: 'a', 3: 'b' });
});

describe('validation', () => {
  test('two tasks that declare one file are named before the second writes it', async () => {
    const build = new MemoryBuild((project) => {
      for (const name of ['a', 'b']) {
        project.tasks.register(name, (task) =>
          task.doLast(() => project.file('build/x').writeText(name)).outputs.file('build/x'),
        );
      }
    });
    const { problem } = await build.run('a b');
    expect(problem).toMatchObject({
      message: "Tasks ':a' and ':b' both write 'build/x'.",
      hint: 'Give one of them another output.',
    });
    expect(problem.notes[0].location.file).toBe(import.meta.filename);
    expect(build.read('build/x')).toBe('a');
  });

  test('two tasks that write one file in a shared folder fail every time', async () => {
    const build = onDisk((project) => ['a', 'b'].map((name) => writer(project, name, 'build/out')));
    for (const _attempt of [1, 2, 3]) {
      const { problem } = await build.run('a b', { properties: { a: 'x', b: 'pause pause pause pause x' } });
      expect(problem.message).toBe("Tasks ':a' and ':b' both write 'build/out/x'.");
    }
  });

  const readers = {
    'the file': (task) => task.inputs.file('build/out/make'),
    'the folder': (task) => task.inputs.dir('build/out'),
    'a folder above': (task) => task.inputs.files('build'),
    'a tree': (task) => task.inputs.files(task.project.fileTree('.', { include: '**/make' })),
    'sources that are still empty': (task) => {
      task.inputs.files('build/out').skipWhenEmpty();
      task.outputs.file('result');
    },
  };
  const reading = (declare) =>
    new MemoryBuild((project) => {
      writer(project, 'make', 'build/out');
      project.tasks.register('use', (task) => declare(task.doLast(() => {})));
    });

  test.each(Object.keys(readers).flatMap((name) => ['make use', 'use make'].map((order) => [name, order])))(
    'reading %s by a bare path is an error in the order %s',
    async (name, order) => {
      const { problem } = await reading(readers[name]).run(order);
      expect(problem.message).toMatch(
        /^Task ':use' reads 'build\/out.*', which task ':make' writes, but does not depend on it.$/,
      );
      expect(problem.hint).toContain("dependsOn('make')");
    },
  );

  test('a bare path is an error also when the task that writes it was not asked for, unless that is excluded', async () => {
    const build = reading(readers['the file']);
    for (const _state of ['missing', 'left by an earlier build']) {
      expect((await build.run('use')).problem.message).toContain("which task ':make' writes");
      await build.run('make');
    }
    expect((await build.run('make use', { excludedTasks: ['make'] })).result).toBe('success');
    const ordered = reading((task) => task.mustRunAfter('make').inputs.files('build/out'));
    expect((await ordered.run('use')).result).toBe('success');
  });

  test.each([
    ['a dependency', (task) => task.dependsOn('make').inputs.dir('build/out')],
    ['an order', (task) => task.mustRunAfter('make').inputs.dir('build/out')],
    ['a tree that leaves it out', (task) => task.inputs.files(task.project.fileTree('.', { exclude: 'build' }))],
  ])('with %s it is fine', async (_name, declare) => {
    expect((await reading(declare).run('use make')).result).toBe('success');
  });

  test.each([
    [(task) => task.inputs.file('nope'), "The file 'nope', an input of task ':use', does not exist."],
    [
      (task) => task.inputs.dir('file').withName('in'),
      "The folder 'file', input 'in' of task ':use', is not a folder.",
    ],
    [(task) => task.outputs.dir('file'), "Task ':use' declares the output folder 'file', but that is a file."],
    [(task) => task.inputs.property('v', task.project.providers.env('V')), "Input 'v' of task ':use' has no value."],
  ])('%s is refused', async (declare, message) => {
    const build = reading(declare).write({ file: 'kept' });
    expect((await build.run('use')).problem.message).toBe(message);
    expect(build.read('file')).toBe('kept');
  });
});
