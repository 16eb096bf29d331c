import { expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { script, Workspace } from '../support/workspace.ts';

const COUNT = ':chapters:usage:countWords';

test('the example counts words in threads, gathers the counts and lists its plugins', async () => {
  const build = Workspace.example('plugin-authoring');
  const first = await build.succeed('contents -i --strict');
  expect(first.stdout).toContain('Introduction: 7 words\nusage: 9 words\n');
  expect(first.stdout).toMatch(/^\[2\/2\] (feet|hands)\.md$/m);
  expect((await build.succeed('build')).tasks[COUNT]).toBe('UP-TO-DATE');
  expect((await build.succeed('-q countWords --shortest 5 contents')).stdout).toBe(
    'Introduction: 2 words\nusage: 3 words\n',
  );
  expect((await build.succeed('-q printChapter')).stdout).toBe('Page 1: Introduction\nPage 2: usage\n');
  expect(Object.keys((await build.succeed('pack')).tasks)).toEqual([':notes', ':pack']);

  build.edit('buildSrc/src/count-words-worker.ts', ').length;', ').length * 2;');
  const { stdout } = await build.succeed('contents --why');
  expect(stdout).toContain("The code in 'buildSrc/src/count-words-worker.ts' changed.");
  expect(stdout).toContain('usage: 18 words');

  const version = /\d+\.\d+\.\d+\S*(?=\))/;
  expect((await build.succeed('-q :chapters:intro:plugins')).stdout.replace(version, 'VERSION')).toBe(
    `Plugins of the settings
-----------------------
book-layout (buildSrc/src/book-layout.ts)
    applied by: the settings script

Plugins of project ':chapters:intro'
------------------------------------
base (@treadle/plugin-base VERSION)
    applied by: settings plugin 'book-layout'
    tasks: assemble, build, check, clean
chapter (buildSrc/src/chapter-plugin.ts)
    applied by: the build script
    tasks: countWords, printChapter
`,
  );
});

test('a daemon that reuses the configuration still sees new projects, and keeps no state of services', async () => {
  const build = Workspace.example('plugin-authoring');
  const polling = { timeout: 60_000 };
  const output = async (args) => (await build.succeed(args)).stdout;
  await expect.poll(() => output('build -i'), polling).toContain('Nothing has changed since this command');
  build.write({ 'chapters/zeal/build.treadle.ts': build.read('chapters/usage/build.treadle.ts') });
  expect((await build.succeed('build -i')).tasks[':chapters:zeal:countWords']).toBe('executed');

  let reused = '';
  const again = async () => (reused = await output('printChapter countWords --rerun contents -i'));
  await expect.poll(again, polling).toContain('The configuration is reused.');
  expect(reused.match(/^Page \d/gm)).toEqual(['Page 1', 'Page 2', 'Page 3']);
  expect(reused).toContain('Introduction: 7 words\nusage: 9 words\nzeal: 0 words\n');
});

test('an edit to any code that the settings bring into a project reruns its actions', async () => {
  const imports = "import { definePlugin, defineSettings, defineSettingsPlugin } from '@treadle/core';";
  const build = new Workspace({
    'settings.treadle.ts': `${imports} import { company } from '#buildSrc/company';
      export default defineSettings({ include: ['bare', 'own'], plugins: [company('one')] });`,
    'buildSrc/src/company.ts': `${imports}
      export const company = (word) => defineSettingsPlugin('company', () => ({
        allProjects: [definePlugin('stamp', (project) => {
          project.apply('by-id');
          project.tasks.named('stamp').configure((task) => task.doLast(() => console.log(word, 'two')));
        })],
      }));`,
    'buildSrc/src/by-id.ts': `${imports}
      export const byId = definePlugin('by-id', ({ tasks }) => tasks.register('stamp', (task) => {
        task.outputs.dir('build/stamp');
        task.doLast(() => console.log('three'));
      }));`,
    'bare/.keep': '',
    'own/build.treadle.ts': script(''),
  });
  const outcomes = async () => [...new Set(Object.values((await build.succeed('stamp')).tasks))];
  await outcomes();
  expect(await outcomes()).toEqual(['UP-TO-DATE']);
  const edits = { 'settings.treadle.ts': 'one', 'buildSrc/src/company.ts': 'two', 'buildSrc/src/by-id.ts': 'three' };
  for (const [file, word] of Object.entries(edits)) {
    build.edit(file, `'${word}'`, "'new'");
    expect(await outcomes(), file).toEqual(['executed']);
  }
});

test('the daemon keeps a reusable service until its code is edited', async () => {
  const build = new Workspace({
    'buildSrc/src/word.ts': "export const word = 'old';",
    'build.treadle.ts': script(
      `const counter = { id: 'counter', isReusable: () => true, create: () => ({ word, uses: 0 }) };
      tasks.register('t', (task) => task.doLast(() => {
        const service = project.service(counter);
        console.log(service.word, ++service.uses);
      }));`,
      "import { word } from '#buildSrc/word';",
    ),
  });
  const output = async () => (await build.succeed('-q t')).stdout;
  await expect.poll(output, { timeout: 60_000 }).toBe('old 2\n');
  build.edit('buildSrc/src/word.ts', 'old', 'new');
  expect([await output(), await output()]).toEqual(['new 1\n', 'new 2\n']);
});

test("after --, an option may have the name of one of Treadle's flags", async () => {
  const build = new Workspace({
    'build.treadle.ts': script(
      `class Stamp extends DefaultTask { @Option() @Input version; }
      tasks.register('stamp', Stamp, (task) => task.doLast(() => console.log(task.version.get())));`,
      "import { DefaultTask, Input, Option } from '@treadle/core';",
    ),
  });
  expect((await build.succeed('-q -- stamp --version 2')).stdout).toBe('2\n');
  expect(daemonsIn(build.home)).toHaveLength(1);
  expect((await build.fail('-- stamp --why', { code: 2 })).stderr).toContain("Put Treadle's own flags before '--'.");
});
