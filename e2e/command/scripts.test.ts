import { expect, test } from 'vitest';
import { script, settings, Workspace } from '../support/workspace.ts';

const writes = (expression, imports) =>
  script(
    `tasks.register('write', (task) => {
      task.outputs.file('build/out.txt');
      task.doLast(async () => project.file('build/out.txt').writeText(String(${expression})));
    });`,
    imports,
  );

test('an edit to anything that an action imports reruns it, and an edit elsewhere does not', async () => {
  const build = new Workspace({
    'settings.treadle.ts': settings('a', 'b'),
    'a/build.treadle.ts': writes(
      "word + data.n + (await import('./lazy')).default + legacy",
      "import { word } from '#buildSrc/words'; import data from './data.json'; import legacy from './legacy.cjs';",
    ),
    'a/data.json': '{ "n": 1 }',
    'a/lazy.ts': "export default 'L';",
    'a/legacy.cjs': "module.exports = require('node:path').basename('/x/C');",
    'b/build.treadle.ts': writes("'b'"),
    'buildSrc/src/words/index.ts': "export * from './deep.js';",
    'buildSrc/src/words/deep.ts': "export const word: string = 'one';",
    'buildSrc/src/unused.ts': 'export const unused = 1;',
  });
  const afterEdit = async (...edit) => (await build.edit(...edit).succeed('write --max-workers 1')).tasks;
  await build.succeed('write');
  expect(build.read('a/build/out.txt')).toBe('one1LC');

  const onlyA = { ':a:write': 'executed', ':b:write': 'UP-TO-DATE' };
  expect(await afterEdit('buildSrc/src/words/deep.ts', 'one', 'two')).toEqual(onlyA);
  expect(await afterEdit('a/data.json', '1', '2')).toEqual(onlyA);
  expect(await afterEdit('a/lazy.ts', 'L', 'M')).toEqual(onlyA);
  expect(await afterEdit('a/legacy.cjs', '/C', '/D')).toEqual(onlyA);
  expect(build.read('a/build/out.txt')).toBe('two2MD');
  expect(await afterEdit('b/build.treadle.ts', "'b'", "'c'")).toEqual({
    ':a:write': 'UP-TO-DATE',
    ':b:write': 'executed',
  });
  expect(Object.values(await afterEdit('buildSrc/src/unused.ts', '1', '2'))).toEqual(['UP-TO-DATE', 'UP-TO-DATE']);
});

test('a task class that closes over a value of the script is tied to the script', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(
      "tasks.register('write', writerOf('one'));",
      "import { writerOf } from '#buildSrc/factory';",
    ),
    'buildSrc/src/factory.ts': `import { DefaultTask, OutputFile, TaskAction } from '@treadle/core';
      export const writerOf = (text) => class extends DefaultTask {
        @OutputFile file = 'build/out.txt';
        @TaskAction run() { return this.project.file(this.file).writeText(text); }
      };`,
  });
  await build.succeed('write');
  await build.edit('build.treadle.ts', 'one', 'two').succeed('write');
  expect(build.read('build/out.txt')).toBe('two');

  build.write({
    'build.treadle.ts': script(
      "tasks.register('write', Writer);",
      "import { writerOf } from '#buildSrc/factory'; const Writer = writerOf('three');",
    ),
  });
  await build.succeed('write');
  await build.edit('build.treadle.ts', 'three', 'four').succeed('write');
  expect(build.read('build/out.txt')).toBe('four');
});

test.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])('scripts saved with %s work, and errors in them keep their line', async (_name, save) => {
  const build = new Workspace({ 'settings.treadle.ts': save(settings()), 'build.treadle.ts': save(writes("'é漢'")) });
  await build.succeed('write');
  expect(build.read('build/out.txt')).toBe('é漢');
  build.write({ 'build.treadle.ts': save(script('\nnope();')) });
  expect((await build.fail('write')).stderr).toContain('at build.treadle.ts:4:1\n    4 | nope();');
});

test("the project's own tsconfig.json has no say in how scripts are compiled", async () => {
  const build = Workspace.example('custom-tasks').write({
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
  });
  expect((await build.succeed('generateReport')).tasks).toEqual({ ':app:generateReport': 'executed' });
});

test('a script knows where it is', async () => {
  const build = new Workspace(
    {
      'build.treadle.ts': writes(
        '__dirname',
        "import { fileURLToPath } from 'node:url'; const __dirname = fileURLToPath(new URL('.', import.meta.url));",
      ),
    },
    { name: 'a (b) %20 é' },
  );
  await build.succeed('write');
  expect(build.read('build/out.txt')).toBe(`${build.root}/`);
  expect((await build.write({ 'build.treadle.ts': script('nope();') }).fail('write')).stderr).toContain(
    'at build.treadle.ts:3:1',
  );
});

test.each([
  ['another encoding', Buffer.from(script('// caf\u00e9'), 'latin1'), 'not valid UTF-8.\n  at build.treadle.ts:3'],
  ['no default export', 'export const x = 1;', 'Write: export default defineBuild('],
  [
    'a misspelt package',
    script('base;', "import { base } from '@treadle/plugin-bsae';"),
    "Did you mean '@treadle/plugin-base'?",
  ],
  [
    'a package that is not installed',
    script('', "\nimport 'left-out';"),
    "'left-out' is not installed.\n  at build.treadle.ts:2:8",
  ],
  [
    'a misspelt export',
    script("tasks.register('z', Zipp);", "import { Zipp } from '@treadle/plugin-archive';"),
    "Did you mean 'Zip'?",
  ],
  ['a misspelt file', script('', "import '#buildSrc/helpre';"), "Did you mean '#buildSrc/helper'?"],
  ['a misspelt plugin id', script("project.apply('aplication');"), "Did you mean 'application'?"],
  ['a top-level await', script('', 'await 1;'), 'Move it into defineBuild(async'],
  ['an assigned property', script("project.version = '1';"), 'Write project.version.set(…).'],
  ['a provider in a template', script('`v${project.version}`.trim();'), 'Build the text with .map('],
  [
    'an error in buildSrc',
    script('help();', "import { help } from '#buildSrc/helper';"),
    'No help.\n  at buildSrc/src/helper.ts:2:9',
  ],
])('a script with %s says so', async (_name, text, message) => {
  const build = new Workspace({
    'build.treadle.ts': text,
    'buildSrc/src/helper.ts': "export function help(): void {\n  throw new Error('No help.');\n}",
  });
  expect((await build.fail('help')).stderr).toContain(message);
});

test.each([
  ["{ include: ['ap'] }", 'there is no such folder.\n  at settings.treadle.ts:2:16', "Did you mean 'app'?"],
  ["{ includes: ['app'] }", "There is no setting 'includes'.", "Did you mean 'include'?"],
  ["{ include: 'app' }", "The setting 'include' must be a list of folders", 'settings.treadle.ts:2'],
  ["{ include: ['../app'] }", 'which is not inside the build', 'settings.treadle.ts:2'],
])('settings of %s are refused', async (value, ...messages) => {
  const text = `import { defineSettings } from '@treadle/core';\nexport default defineSettings(${value});`;
  const { stderr } = await new Workspace({ 'settings.treadle.ts': text, 'app/x': '' }).fail('help');
  for (const message of messages) expect(stderr).toContain(message);
});

test('** finds the folders that have a script, and a folder that is not included is refused', async () => {
  const build = new Workspace({
    'settings.treadle.ts': settings('modules/**'),
    'modules/a/b/build.treadle.ts': script(''),
    'modules/a/b/src/Main.java': '',
    'stray/build.treadle.ts': script(''),
  });
  expect((await build.succeed('-q projects')).stdout.match(/':.*'/g)).toEqual([
    "':modules'",
    "':modules:a'",
    "':modules:a:b'",
  ]);
  expect((await build.fail('tasks', { cwd: 'stray', code: 2 })).stderr).toContain("Add 'stray' to 'include'");
});
