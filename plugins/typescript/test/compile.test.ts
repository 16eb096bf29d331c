import { describe, expect, test } from 'vitest';
import { asFiles, OPTIONS, onePackage, outcome, tsconfig } from './support.ts';

const TASK = 'compileTypeScript';
const compile = (build) => outcome(build, TASK);
const problemOf = async (build) => (await build.runAndFail(TASK)).problems[0];

describe.each(['typescript-5', 'typescript-6', 'typescript'])('with %s', (compiler) => {
  test('leaves no stale output, brings back a deleted one, and places its errors', async () => {
    const build = onePackage(
      {
        'tsconfig.json': tsconfig({ composite: true, explainFiles: true }, { exclude: ['src/hidden'] }),
        'src/a.ts': 'export const a = 1;',
        'src/old/b.ts': 'export const b = 2;',
      },
      undefined,
      compiler,
    );
    await build.run(TASK);
    expect(build.list('dist')).toEqual(['a.d.ts', 'a.js', 'old/b.d.ts', 'old/b.js']);

    build.remove('src/old').remove('dist/a.js');
    expect(await compile(build)).toBe('executed');
    expect(build.list('dist')).toEqual(['a.d.ts', 'a.js']);
    build.remove('dist');
    expect(await compile(build)).toBe('from-cache');

    build.write({ 'src/a (1).ts': "export {};\nconst f: (a: string) => void = (a: number) => {};\nmissing('x');" });
    const { problems, task } = await build.runAndFail('compileTypeScript');
    expect(task('compileTypeScript').findings).toMatchObject([
      { severity: 'error', code: 'compile-error', location: { file: build.path('src/a (1).ts'), line: 2, column: 7 } },
      { severity: 'error', message: "TS2304: Cannot find name 'missing'.", location: { line: 3 } },
    ]);
    expect(problems[0]).toMatchObject({
      message: expect.stringMatching(/^Compilation failed with 2 errors: TS2322: /),
      detail: expect.stringContaining('Types of parameters'),
      location: { file: build.path('src/a (1).ts'), line: 2, column: 7 },
      notes: [{ message: "TS2304: Cannot find name 'missing'.", location: { line: 3 } }],
    });
  });
});

test('counts what is imported but not included, and ignores what is neither', async () => {
  const options = { rootDir: '.', resolveJsonModule: true, module: 'preserve', paths: { '@shared/*': ['./shared/*'] } };
  const build = onePackage({
    'tsconfig.json': tsconfig(options, { exclude: ['**/*.test.ts'] }),
    'src/a.ts': "export { n } from '@shared/n'; export { default } from './data.json';",
    'src/data.json': '{ "a": 1 }',
    'shared/n/index.ts': 'export const n = 1;',
  });
  await build.run(TASK);
  build.write({
    'src/a.test.ts': 'broken(',
    'src/notes.md': '',
    'src/x.js': '',
    'src/.hidden/a.ts': '(',
    'shared/other.ts': '(',
  });
  expect(await compile(build)).toBe('up-to-date');

  build.write({ 'shared/n/index.ts': 'export const n = 2;' });
  expect((await build.run(TASK)).task(TASK).reasons).toContain("Input file 'shared/n/index.ts' changed.");
  expect(build.read('dist/shared/n/index.js')).toContain('n = 2');

  build.write({ 'src/data.json': '{ "a": 5 }' });
  await build.run(TASK);
  expect(build.read('dist/src/data.json')).toContain('5');

  build.write({ 'shared/n.ts': 'export const n = 3;' });
  await build.run(TASK);
  expect(build.list('dist/shared')).toEqual(['n.d.ts', 'n.js']);
});

test('a package.json among the sources decides their module format', async () => {
  const build = onePackage({ 'src/sub/a.ts': 'export const a = 1;' });
  await build.run(TASK);
  build.write({ 'src/sub/package.json': '{ "type": "commonjs" }' });
  await build.run(TASK);
  expect(build.read('dist/sub/a.js')).toContain('exports.a');
});

test('reads a tsconfig as tsc does', async () => {
  const build = onePackage({
    'tsconfig.json':
      '\uFEFF// A comment\r\n{ "extends": ["@acme/config/base", "./config/own"], /* , */ "compilerOptions": { "noEmit": null, }, }',
    'node_modules/@acme/config/package.json': { name: '@acme/config', exports: { './*': './presets/*.json' } },
    'node_modules/@acme/config/presets/base.json': {
      compilerOptions: { ...OPTIONS, noEmit: true, outDir: '${configDir}/lib', rootDir: '${configDir}/my [code]' },
      include: ['${configDir}/my [code]/**/*'],
    },
    'config/own.json': { compilerOptions: { declaration: true, declarationDir: '../types', allowJs: true } },
    'my [code]/a.js': 'export const a = 1;',
  });
  await build.run(TASK);
  expect([build.list('lib'), build.list('types')]).toEqual([['a.js'], ['a.d.ts']]);
  build.write({ 'my [code]/deep/b.js': 'export {};' });
  expect(await compile(build)).toBe('executed');

  build.write(asFiles({ 'config/own.json': { compilerOptions: { allowJs: true, outDir: '../out' } } }));
  await build.run(TASK);
  expect([build.exists('lib'), build.exists('types'), build.list('out')]).toEqual([
    false,
    false,
    ['a.js', 'deep/b.js'],
  ]);
  await build.run('clean');
  expect(build.exists('out')).toBe(false);
});

test('follows the references of a solution within the package, in their order', async () => {
  const build = onePackage({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.tools.json' }] },
    'tsconfig.lib.json': tsconfig({ composite: true }),
    'tsconfig.tools.json': {
      compilerOptions: { ...OPTIONS, noEmit: true },
      files: ['tool.ts'],
      references: [{ path: './tsconfig.lib.json' }],
    },
    'src/a.ts': 'export const a = 1;',
    'tool.ts': "import { a } from './src/a.js'; export const b: number = a;",
  });
  await build.run(TASK);
  expect(await compile(build)).toBe('up-to-date');
  build.write({ 'src/a.ts': "export const a = 'text';" });
  expect((await problemOf(build)).location.file).toBe(build.path('tool.ts'));
});

test('takes over what tsc wrote when it was run by hand', async () => {
  const build = onePackage({
    'src/a.ts': 'export {};',
    'src/sub/b.ts': 'export {};',
    'dist/sub/b.js': 'old',
    'dist/tsconfig.tsbuildinfo': '{}',
  });
  await build.run(TASK);
  build.remove('dist');
  expect(await compile(build)).toBe('from-cache');
  build.remove('src/sub');
  await build.run(TASK);
  expect(build.list('dist')).toEqual(['a.d.ts', 'a.js']);
});

test('only checks the types without an outDir, and keeps its own files out of an outDir named build', async () => {
  const build = onePackage({ 'tsconfig.json': tsconfig({ outDir: undefined }), 'src/a.ts': 'export {};' });
  expect((await build.run(TASK)).output).toContain("has no 'outDir'");
  expect(build.list('src')).toEqual(['a.ts']);

  build.remove('build').write(asFiles({ 'tsconfig.json': tsconfig({ outDir: 'build' }) }));
  await build.run('build');
  expect(build.list('build')).toEqual(['a.d.ts', 'a.js']);
  expect(build.list('.build/distributions')).toEqual(['one-1.0.0.tgz']);
});

test('a type package that tsc 5 takes without an import is an input', async () => {
  const build = onePackage(
    { 'tsconfig.json': tsconfig({ types: undefined }), 'src/a.ts': 'export {};' },
    undefined,
    'typescript-5',
  );
  await build.run(TASK);
  build.write({ 'node_modules/@types/late/index.d.ts': 'declare const (' });
  expect((await problemOf(build)).message).toMatch(/TS1\d{3}/);
});

test.each([
  ['{\n  "include": ["src"]\n  "files": []\n}', 'The file is not valid JSON: comma expected.', 3],
  ['{ "extends": "@acme/none" }', "The tsconfig extends '@acme/none', which was not found."],
  ['{ "extends": "./tsconfig.json" }', 'The tsconfig extends itself'],
  ['{ "include": "src" }', "'include' must be a list of text."],
  ['{ "references": [{ "path": "../none" }] }', "The tsconfig refers to '../none/tsconfig.json', which was not found."],
  ['{ "compilerOptions": {\n"noEmit": true, "strikt": true } }', 'TS5025', 2],
  ['{ "files": ["none.ts"], "compilerOptions": { "noEmit": true } }', 'TS6053'],
])('a broken tsconfig is named: %s', async (text, message, line) => {
  const build = onePackage({ 'tsconfig.json': text, 'src/a.ts': '' });
  expect(await problemOf(build)).toMatchObject({
    message: expect.stringContaining(message),
    location: { file: build.path('tsconfig.json'), ...(line && { line }) },
  });
});

test("takes the tsconfig that the build script names, and says so if it takes in Treadle's scripts", async () => {
  const build = onePackage({
    'package.json': { scripts: { build: 'rm -rf lib && tsc -p tsconfig.build.json' } },
    'tsconfig.build.json': tsconfig({ outDir: 'lib' }, { include: undefined }),
    'src/a.ts': 'export {};',
    'build.treadle.ts': "import { defineBuild } from '@treadle/core';",
  });
  expect((await problemOf(build)).hint).toContain("The tsconfig takes in Treadle's scripts.");
  await build.remove('build.treadle.ts').run(TASK);
  expect(build.list('lib')).toEqual(['a.d.ts', 'a.js']);
});

test('a missing typescript package is named, and not needed without sources', async () => {
  const build = onePackage({}, undefined, null);
  expect(await compile(build)).toBe('no-source');
  expect(await problemOf(build.write({ 'src/a.ts': '' }))).toMatchObject({
    message: "The package 'typescript' is not installed.",
    hint: expect.stringContaining('npm install -D typescript'),
  });
});
