import fs from 'node:fs';
import { defineSettingsPlugin } from '@treadle/core';
import { diskBuild, memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { untilFileClockTicks } from '../../../e2e/support/file-times.ts';

/** Copies the file that `main` names, as a compiler follows an import. */
const following =
  (afterReading = () => {}) =>
  (project) =>
    project.tasks.register('t', (task) => {
      task.inputs.file('main');
      task.outputs.file('build/out');
      task.outputs.cacheIf(() => true);
      task.doLast(async (_, changes) => {
        const name = await project.file('main').readText();
        await project.file('build/out').writeText(await project.file(name).readText());
        await afterReading(project);
        changes.alsoRead([name, 'main', `${name}.local`]);
      });
    });

test('a file that an action also read counts, in the cache too, and so does one that it missed', async () => {
  const build = diskBuild(following()).write({ main: 'part', part: 'one' });
  const run = async () => (await build.run('t')).task('t');
  await run();
  expect((await run()).outcome).toBe('up-to-date');
  build.remove('build');
  expect((await run()).outcome).toBe('from-cache');

  build.write({ part: 'two' });
  expect((await run()).reasons).toContain("Input file 'part' changed.");
  expect(build.read('build/out')).toBe('two');
  build.write({ 'part.local': '' });
  expect((await run()).reasons).toContain("Input file 'part.local' was added.");
});

test('outside the root, it is the file beside this checkout that counts', async () => {
  const homes = [];
  const checkout = (part) => {
    const build = diskBuild((project) => [homes.push(project.context.homeDirectory), following()(project)]);
    fs.writeFileSync(build.write({ main: '../part' }).path('../part'), part);
    return build;
  };
  const [first, second] = [checkout('one'), checkout('two')];
  await first.run('t');
  await second.run('help');
  fs.cpSync(`${homes[0]}/build-cache`, `${homes[1]}/build-cache`, { recursive: true });
  await second.run('t');
  expect(second.read('build/out')).toBe('two');
});

test('such a file that is edited while the action runs makes it run again', async () => {
  const edit = async (project) => {
    await untilFileClockTicks();
    fs.writeFileSync(project.file('part').path, 'two');
  };
  const build = diskBuild(following(edit)).write({ main: 'part', part: 'one' });
  await build.run('t');
  await build.run('t');
  expect(build.read('build/out')).toBe('two');
});

test('a list of output folders may change, and overwritten files in them are adopted', async () => {
  const build = diskBuild((project) =>
    project.tasks.register('t', (task) => {
      const files = project.providers.property('files').map((text) => text.split(','));
      task.inputs.property('files', files);
      task.outputs.dirs(files.map((names) => names.map((name) => name.split('/')[0]))).adoptOverwritten();
      task.doLast(() => Promise.all(files.get().map((name) => project.file(name).writeText('made'))));
    }),
  ).write({ 'a/sub/old': 'earlier', 'a/kept': 'mine' });
  await build.run('t -Pfiles=a/sub/old,b/new');
  await build.run('t -Pfiles=a/other');
  expect([build.list('a'), build.exists('b')]).toEqual([['kept', 'other'], false]);
});

test("a function in 'include' finds projects", async () => {
  const listed = (find) =>
    memoryBuild(() => {}, { settings: { plugins: [defineSettingsPlugin('list', () => ({ include: [find] }))] } });
  const build = listed(async ({ fileSystem, rootDirectory }) => [
    String(await fileSystem.read(`${rootDirectory}/list`)),
  ]);
  expect((await build.write({ list: 'lib', 'lib/file': '' }).run('projects')).output).toContain(':lib');
  expect((await listed(() => [1]).runAndFail('projects')).problems[0].detail).toBe(
    "A function in 'include' returned this.",
  );
});
