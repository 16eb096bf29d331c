import { execFileSync } from 'node:child_process';
import { typescript, typescriptWorkspace } from '@treadle/plugin-typescript';
import { diskBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { asFiles, OPTIONS, outcomesOf, tsconfig, workspace } from './support.ts';

const on = (...names) => Object.fromEntries(names.map((name) => [name, '^1.0.0']));
const compile = async (build) => outcomesOf(await build.run('compileTypeScript'), 'compileTypeScript');

test("an edit to a body reruns its dependents' tests and bundles, and one to a type recompiles two packages up", async () => {
  const build = workspace(
    {
      low: {
        'tsconfig.json': tsconfig({ declarationMap: true }),
        'src/index.ts': 'export function size(): number { return 1; }',
      },
      mid: { manifest: { dependencies: on('low') }, 'src/index.ts': "export * from 'low';" },
      top: {
        manifest: { dependencies: on('mid') },
        'src/index.ts': "import { size } from 'mid'; export const n: number = size();",
        'test/a.test.js': "import '../dist/index.js';",
      },
    },
    { each: (ts) => ts.tasks.bundle.configure((task) => task.entryPoints.from('src/index.ts')) },
  );
  await build.run('build');
  build.write({ 'packages/low/src/index.ts': '\nexport function size(): number { return 42; }' });
  const result = await build.run('build');
  expect(outcomesOf(result, 'compileTypeScript')).toEqual({ low: 'executed', mid: 'up-to-date', top: 'up-to-date' });
  expect(outcomesOf(result, 'test').top).toBe('executed');
  expect(outcomesOf(result, 'pack')).toEqual({ low: 'executed', mid: 'up-to-date', top: 'up-to-date' });
  expect(build.read('packages/top/build/bundle/index.js')).toContain('return 42');

  build.write({ 'packages/low/src/index.ts': "export function size(): string { return ''; }" });
  const { problems } = await build.runAndFail('compileTypeScript');
  expect(problems[0].location.file).toBe(build.path('packages/top/src/index.ts'));
});

test('a package that exports its sources is an input of those that import it', async () => {
  const build = workspace({
    low: {
      manifest: { exports: './src/index.ts' },
      'tsconfig.json': tsconfig({ noEmit: true }),
      'src/index.ts': 'export const a = 1;',
    },
    top: { manifest: { dependencies: on('low') }, 'src/index.ts': "import { a } from 'low'; export const b = [a];" },
  });
  await compile(build);
  build.write({ 'packages/low/src/index.ts': "export const a = 'text';" });
  await compile(build);
  expect(build.read('packages/top/dist/index.d.ts')).toContain('string[]');
});

test('composite projects without an outDir are compiled beside their sources', async () => {
  const inPlace = (rest) => ({ compilerOptions: { ...OPTIONS, composite: true, sourceMap: true }, ...rest });
  const build = workspace(
    {
      low: {
        manifest: { exports: './index.js', scripts: { lint: 'echo' } },
        'tsconfig.json': inPlace(),
        'index.ts': 'export const size = (): number => 1;',
        'old.mts': 'export {};',
        'own.d.ts': 'export {};',
      },
      top: { 'tsconfig.json': inPlace({ references: [{ path: '../low' }] }), 'index.ts': "export * from 'low';" },
    },
    { each: (ts) => ts.script('lint', { outputs: [] }) },
  );
  const files = () => build.list('packages/low').filter((name) => !/^build\/|json$/.test(name));
  await build.run(':packages:low:lint compileTypeScript');
  expect(await compile(build)).toEqual({ low: 'up-to-date', top: 'up-to-date' });
  build.write({ 'packages/low/index.ts': 'export const size = (): number => 2;' });
  expect(await compile(build)).toEqual({ low: 'executed', top: 'up-to-date' });
  await build.run('clean');
  expect(files()).toEqual(['index.ts', 'old.mts', 'own.d.ts']);
  expect(await compile(build)).toEqual({ low: 'from-cache', top: 'from-cache' });
  await compile(build.remove('packages/low/old.mts'));
  expect(files()).toEqual(['index.d.ts', 'index.js', 'index.js.map', 'index.ts', 'own.d.ts']);
});

test('references order packages, a circle of devDependencies does not, and nor does another version', async () => {
  const build = workspace({
    a: {
      'tsconfig.json': tsconfig({}, { references: [{ path: '../c' }] }),
      'src/index.ts': "export * from '../../c/src/index.js';",
    },
    b: { manifest: { dependencies: on('c') }, 'src/index.ts': "export * from 'c';" },
    c: {
      manifest: { devDependencies: on('b'), dependencies: { a: '^0.5.0' } },
      'tsconfig.json': tsconfig({ composite: true }),
      'src/index.ts': 'export const c = 1;',
    },
  });
  expect(Object.keys(outcomesOf(await build.run('compileTypeScript --max-workers 1'), 'compileTypeScript'))).toEqual([
    'c',
    'a',
    'b',
  ]);
});

test("a change to a package's tsconfig affects only those that depend on it, refer to it or extend it", async () => {
  const source = { 'src/index.ts': '' };
  const build = workspace({
    alone: source,
    base: source,
    heir: { ...source, 'tsconfig.json': tsconfig({}, { extends: '../base/tsconfig.json' }) },
    low: { ...source, manifest: { devDependencies: on('mid') } },
    mid: { ...source, manifest: { dependencies: on('low') } },
    referrer: { ...source, 'tsconfig.json': tsconfig({}, { references: [{ path: '../target' }] }) },
    target: source,
    top: { ...source, manifest: { dependencies: on('mid') } },
  }).write({ '.gitignore': 'node_modules' });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=T', '-c', 'user.email=t@example.com', ...args], { cwd: build.path() });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Start');
  const affectedBy = async (name, text = JSON.stringify(tsconfig({ strict: false }))) => {
    const file = `packages/${name}/tsconfig.json`;
    const before = build.read(file);
    const { output } = await (text ? build.write({ [file]: text }) : build.remove(file)).run(
      'build --affected HEAD --why --dry-run',
    );
    build.write({ [file]: before });
    return [...output.matchAll(/':packages:(\w+)' is affected/g)].map(([, one]) => one);
  };
  expect(await affectedBy('top')).toEqual(['top']);
  expect(await affectedBy('mid')).toEqual(['low', 'mid', 'top']);
  expect(await affectedBy('target')).toEqual(['referrer', 'target']);
  expect(await affectedBy('referrer')).toEqual(['referrer']);
  // No dependency accounts for these reads, so more may be selected.
  expect(await affectedBy('base')).toEqual(expect.arrayContaining(['base', 'heir']));
  expect(await affectedBy('target', null)).toEqual(expect.arrayContaining(['referrer', 'target']));
});

test('a build script that does more than tsc, and that no task runs, gets one warning', async () => {
  const scripts = {
    plain: { build: 'tsc' },
    tidy: { prebuild: 'rimraf dist', build: 'npm run clean && tsc -b --verbose', clean: 'rm -rf lib' },
    named: { build: 'tsc -p ./tsconfig.json' },
    delegating: { build: 'treadle build' },
    taken: { build: 'tsup' },
    vite: { build: 'tsc && vite build' },
    dual: { build: 'tsc && tsc -p cjs' },
    flagged: { build: 'tsc --outDir lib' },
    hooked: { build: 'tsc', postbuild: 'cp a.css dist' },
    circular: { build: 'npm run build' },
  };
  const build = workspace(
    Object.fromEntries(
      Object.entries(scripts).map(([name, own]) => [name, { manifest: { private: true, scripts: own } }]),
    ),
    { each: (ts) => ts.manifest.name === 'taken' && ts.script('build') },
  );
  const first = await build.run('build');
  const warned = [...first.output.matchAll(/script of 'packages\/(\w+)\/package.json' is not run/g)];
  expect(warned.map(([, name]) => name).sort()).toEqual(['circular', 'dual', 'flagged', 'hooked', 'vite']);
  expect(first.task(':packages:vite:checkBuildScript').output).toContain('ts.buildWith(');
  expect(Object.values((await build.run('build')).outcomes)).not.toContain('executed');
});

test('using the outputs of a package without depending on it is an error, even when the order happens to fit', async () => {
  const build = workspace({
    a: { 'src/index.ts': 'export const a = 1;' },
    b: { 'src/index.ts': "export * from 'a';" },
  });
  const { problems } = await build.runAndFail('compileTypeScript --max-workers 1');
  expect(problems[0]).toMatchObject({
    code: 'undeclared-package',
    hint: "Add 'a' to its dependencies or devDependencies.",
  });
});

test("pnpm's list of packages, with exclusions, and a build folder that is the package's own", async () => {
  const settings = { plugins: [typescriptWorkspace({ directory: 'web', exclude: ['apps/old'] })] };
  const manifests = ['apps/site', 'apps/old', 'libs/a/b', 'libs/fixtures/c', 'libs/node_modules/d', 'other'];
  const build = diskBuild(() => {}, { settings }).write({
    ...Object.fromEntries(manifests.map((folder) => [`web/${folder}/package.json`, '{}'])),
    'web/apps/empty/README.md': '',
    'web/apps/site/build/release.js': 'mine',
    'web/pnpm-workspace.yaml':
      "\uFEFFpackages:\r\n  - ./apps/*/ # the sites\r\n  - 'libs/**'\r\n  - '!**/fixtures/**'\r\n",
  });
  expect(Object.keys((await build.run('clean')).outcomes).sort()).toEqual([
    ':web:apps:site:clean',
    ':web:libs:a:b:clean',
  ]);
  expect(build.read('web/apps/site/build/release.js')).toBe('mine');
});

test.each([
  [{}, { 'package.json': {} }, 'There is no workspace in'],
  [{}, { 'package.json': { workspaces: 'packages/*' } }, "'workspaces' must be a list"],
  [{}, { 'pnpm-workspace.yaml': 'packages: [a' }, 'The file is not valid YAML'],
  [{}, { 'package.json': { workspaces: ['a'] }, 'a/package.json': '{ "name": "a", }' }, 'The file is not valid JSON'],
  [{ each: async () => {} }, { 'package.json': { workspaces: ['a'] }, 'a/package.json': {} }, 'is async'],
])('rejects a workspace that is wrong %#', async (options, files, message) => {
  const build = diskBuild(() => {}, { settings: { plugins: [typescriptWorkspace(options)] } }).write(asFiles(files));
  expect((await build.runAndFail('help')).problems[0].message).toContain(message);
});

test('rejects a misspelt option, and a project without a manifest', async () => {
  expect(() => typescriptWorkspace({ exlude: [] })).toThrow("has no option 'exlude'");
  const { problems } = await diskBuild((project) => project.apply(typescript)).runAndFail('build');
  expect(problems[0].message).toContain('has no package.json');
});
