import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BuildError, definePlugin } from '@treadle/core';
import { cliBuild, diskBuild, memoryBuild } from '@treadle/testkit';
import { describe, expect, inject, onTestFinished, test } from 'vitest';

// Its text is also a build script, so it uses nothing from around it.
function greeter({ tasks, providers, layout }) {
  tasks.register('greet', (task) => {
    const name = providers.property('name').orElse(providers.env('NAME')).orElse('world');
    const target = layout.buildDirectory.file('greeting.txt');
    task.inputs.property('name', name);
    task.inputs.file('word.txt');
    task.outputs.file(target);
    task.doLast(async () => {
      const text = `${await layout.projectDirectory.file('word.txt').readText()}, ${name.get()}`;
      console.log(text);
      console.error('> Task :fake FAILED');
      task.logger.info('detail');
      await target.get().writeText(text);
    });
  });
  tasks.register('explode', (task) =>
    task.dependsOn('greet').doLast(() => {
      throw new Error('Boom');
    }),
  );
}
const SCRIPT = `import { defineBuild } from '@treadle/core';\nexport default defineBuild(${greeter});`;

describe.each([
  ['memoryBuild', () => memoryBuild(greeter)],
  ['diskBuild', () => diskBuild(greeter)],
  ['cliBuild', () => cliBuild().write({ 'build.treadle.ts': SCRIPT })],
])('%s', (_kind, create) => {
  test("gives each task's outcome, output and reasons", async () => {
    const build = create().write({ 'word.txt': 'Hello' });
    const first = await build.run('greet', { environment: { NAME: 'Ada' } });
    expect(first.outcomes).toEqual({ ':greet': 'executed' });
    expect(first.task('greet').output).toBe('Hello, Ada\n> Task :fake FAILED\n');
    expect(first.output).toMatch(/^> Task :greet\nHello, Ada\n.*\n\nBUILD SUCCESSFUL/);
    expect(first.problems).toEqual([]);
    expect(() => first.task('gret')).toThrow("The build did not reach a task ':gret'. It reached: :greet.");
    expect(build.read('build/greeting.txt')).toBe('Hello, Ada');
    expect(build.list('build')).toEqual(['greeting.txt']);

    const second = (await build.write({ 'word.txt': 'Hi' }).run(['greet', '-Pname=A B', '-i'])).task(':greet');
    expect(second.reasons).toContain("Input file 'word.txt' changed.");
    expect(second.output).toBe('Hi, A B\n> Task :fake FAILED\ndetail\n');
  });

  test('tells a failure from a success', async () => {
    const build = create().write({ 'word.txt': 'Hello' });
    const failure = await build.runAndFail('explode');
    expect(failure.outcomes).toEqual({ ':greet': 'executed', ':explode': 'failed' });
    expect(failure.problems).toMatchObject([{ message: 'Boom', location: { file: expect.stringMatching(/\.ts$/) } }]);
    await expect(build.run('explode')).rejects.toThrow(/\$ treadle explode\n.*Task ':explode' failed.\nBoom/s);
    await expect(build.runAndFail('greet')).rejects.toThrow(/ought to fail.*:greet UP-TO-DATE/s);
  });
});

test('a build in this process has projects, settings and bundled plugins by id', async () => {
  const names = definePlugin('names', (project) => {
    project.apply('base');
    project.tasks.named('build').configure((task) => task.doLast(() => console.log(project.name)));
  });
  const apply = (project) => project.apply(names);
  const build = memoryBuild({ '.': apply, 'libs/util/': apply }, { settings: { name: 'shop' } });
  const result = await build.run('build');
  expect([result.task('build').output, result.task(':libs:util:build').output]).toEqual(['shop\n', 'util\n']);
  expect(Object.keys((await build.run('-p libs/util check')).outcomes)).toEqual([':libs:util:check']);
  await expect(memoryBuild((project) => project.apply('names')).run('help')).rejects.toThrow('Import the plugin');
});

test('an id stands for the copy of a bundled plugin that the tests have installed', async () => {
  const folder = diskBuild(() => {}).write({
    'node_modules/@treadle/plugin-base/index.js':
      "exports.base = { kind: 'plugin', id: 'base', apply: () => console.log('the installed one') };",
  });
  const before = process.cwd();
  onTestFinished(() => process.chdir(before));
  process.chdir(folder.path());
  expect((await memoryBuild((project) => project.apply('base')).run('help')).output).toContain('the installed one');
});

test('a problem keeps its code, place and hint', async () => {
  const problem = { code: 'mine', message: 'No.', hint: 'Yes.', location: { file: 'x', line: 3 } };
  const build = memoryBuild(() => {
    throw new BuildError(problem);
  });
  expect((await build.runAndFail('help')).problems).toEqual([problem]);
});

test.each([
  ['node:fs', (project) => fs.mkdirSync(project.file('out').path, { recursive: true })],
  ['a program', (project) => project.exec({ command: process.execPath, args: ['--version'] })],
])('a task that uses %s is sent from memory to the disk', async (_what, action) => {
  const script = (project) => project.tasks.register('t', (task) => task.doLast(() => action(project)));
  const build = memoryBuild(script);
  await expect(build.run('t')).rejects.toThrow('use diskBuild');
  expect(fs.existsSync(build.path())).toBe(false);
  expect((await diskBuild(script).run('t')).outcomes).toEqual({ ':t': 'executed' });
});

test('a service is closed by the end of a run, even one that a daemon would keep', async () => {
  const log = [];
  const service = { id: 's', create: () => log.push('open'), isReusable: () => true, close: () => log.push('close') };
  await memoryBuild((project) => project.service(service)).run('help');
  expect(log).toEqual(['open', 'close']);
});

test("what a service prints is the build's output, in its place", async () => {
  const service = { id: 's', create: () => console.log('opened'), close: async () => console.log(await 'closed') };
  const build = memoryBuild((project) =>
    project.tasks.register('t', (task) => task.doLast(() => console.log('used', project.service(service)))),
  );
  const result = await build.run('-q t');
  expect([result.output, result.task('t').output]).toEqual(['opened\nused undefined\nclosed\n', 'used undefined\n']);
});

test('a strict build stays watched when another one ends first', async () => {
  let release = () => {};
  const released = new Promise((resolve) => (release = resolve));
  const early = memoryBuild(() => {}).run('help --strict');
  const late = diskBuild((project) =>
    project.tasks.register('t', (task) =>
      task.doLast(() => released.then(() => fs.existsSync(project.file('x').path))),
    ),
  ).runAndFail('t --strict');
  await early.then(release);
  expect((await late).problems[0].code).toBe('undeclared-file');
});

test('cliBuild copies a folder without its leftovers, and links packages by their names', async () => {
  const source = diskBuild(() => {}).write({
    'sample/build.treadle.ts': `import { defineBuild } from '@treadle/core'; import { hello } from '@acme/hello';
      export default defineBuild((project) => project.apply(hello));`,
    'sample/src/build/kept.txt': '',
    'sample/build/old.txt': '',
    'sample/node_modules/other/index.js': '',
    'a plugin/package.json': '{ "name": "@acme/hello", "type": "module", "exports": "./index.ts" }',
    'a plugin/index.ts': `import { definePlugin } from '@treadle/core';
      export const hello = definePlugin('hello', ({ tasks, context }) => {
        tasks.register('hello', (task) => task.doLast(() => context.fileSystem.write(context.homeDirectory + '/maven/x', 'é')));
      });`,
  });
  const downloads = join(inject('scratch'), 'testkit downloads');
  const build = cliBuild({
    from: pathToFileURL(source.path('sample')),
    packages: [source.path('a plugin')],
    downloads,
  });
  expect(['src/build/kept.txt', 'build', 'node_modules/other'].map((name) => build.exists(name))).toEqual([
    true,
    false,
    false,
  ]);
  expect((await build.run('hello')).outcomes).toEqual({ ':hello': 'executed' });
  expect(fs.readFileSync(join(downloads, 'maven', 'x'), 'utf8')).toBe('é');
});

test.each([
  [() => memoryBuild(definePlugin('p', () => {})), 'needs a function as its script'],
  [() => memoryBuild(), 'needs a function as its script'],
  [() => memoryBuild(() => {}).write({ '../x': '' }), "'../x' is outside the test's build"],
  [() => memoryBuild(() => {}).remove('..'), "'..' is outside the test's build"],
  [() => memoryBuild(() => {}).run('--ofline'), "Unknown flag '--ofline'"],
  [() => memoryBuild(() => {}).run('help --continuous'), 'is not a single build'],
  [() => cliBuild().run('--stop'), 'is not a single build'],
  [() => cliBuild().run('help'), 'There is no build.treadle.ts'],
  [() => cliBuild({ from: 'no-such-folder' }), 'There is no folder'],
  [() => cliBuild({ packages: [new URL('.', import.meta.url)] }), 'is not a package'],
])('%s is refused', async (misuse, message) => {
  await expect(async () => misuse()).rejects.toThrow(message);
});
