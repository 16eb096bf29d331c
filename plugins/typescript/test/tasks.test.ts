import { execFileSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { typescript } from '@treadle/plugin-typescript';
import { checkTask } from '@treadle/testkit';
import { describe, expect, test } from 'vitest';
import { asFiles, onePackage, outcome, outcomesOf, tsconfig, withTool, workspace } from './support.ts';

const tar = (build, flags, ...args) => execFileSync('tar', [flags, ...args], { cwd: build.path(), encoding: 'utf8' });

describe('bundle', () => {
  test('has its assets, follows imports out of the package, and is shared with other projects', async () => {
    const web = (project) =>
      project.apply(typescript).tasks.bundle.configure((task) => {
        task.entryPoints.from('src/main.ts');
        task.assets.from('public');
        task.loaders.put('.png', 'base64');
        task.define.put('MODE', '"live"');
      });
    const list = (project) =>
      project.tasks.register('list', (task) => {
        const files = project.sharedFiles('bundle', ':packages:web');
        task
          .dependsOn(files)
          .doLast(async () => console.log(...(await files.entries()).map((one) => one.relativePath)));
      });
    const main = "import logo from '../../../art/logo.png'; export const all = [logo, MODE];";
    const build = workspace(
      { web: { 'tsconfig.json': { files: [] }, 'src/main.ts': main, 'public/index.html': '<p>' } },
      {},
      { '.': list, 'packages/web': web },
    ).write({ 'art/logo.png': Buffer.from([0xff, 0]) });
    expect((await build.run(':list')).task(':list').output).toBe('index.html main.js\n');

    await build.write({ 'art/logo.png': Buffer.from([0xff, 0xff]) }).run('bundle');
    expect(build.read('packages/web/build/bundle/main.js')).toMatch(/"\/\/8="[\s\S]*"live"/);

    build.write({ 'packages/web/public/main.js': '' });
    expect((await build.runAndFail('bundle')).problems[0].message).toContain(
      "'main.js' is both an asset and an output",
    );
    build.write({ 'packages/web/src/main.ts': "\nimport './none';" });
    expect((await build.runAndFail('bundle')).problems[0]).toMatchObject({
      message: 'Bundling failed: Could not resolve "./none"',
      location: { file: build.path('packages/web/src/main.ts'), line: 2, column: 8 },
    });
  });

  test('follows the tsconfig nearest to each source, also under --affected, and replaces a bundle that it finds', async () => {
    const each = (ts) => ts.tasks.bundle.configure((task) => task.entryPoints.from('src/main.ts'));
    const web = {
      'tsconfig.json': { files: [] },
      'src/main.ts': "export * from '../../../shared/k';",
      'build/bundle/main.js': 'from before a move',
      'build/.treadle/x': '',
    };
    const fields = (useDefineForClassFields) => ({ compilerOptions: { useDefineForClassFields } });
    const build = workspace({ web }, { each }).write(
      asFiles({
        '.gitignore': 'node_modules\nbuild\n',
        'tsconfig.json': { extends: './config/base.json' },
        'config/base.json': fields(true),
        'shared/k.ts': 'export class K { x = 1 }',
      }),
    );
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=T', '-c', 'user.email=t@example.com', ...args], { cwd: build.path() });
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'Start'],
    ])
      git(...args);
    const assigns = async (edit, flags = '') => {
      await build.write(asFiles(edit)).run(`bundle${flags}`);
      return build.read('packages/web/build/bundle/main.js').includes('this.x = 1');
    };
    expect(await assigns({ 'config/base.json': fields(false) }, ' --affected HEAD')).toBe(true);
    expect(await assigns({ 'config/base.json': fields(true) })).toBe(false);
    expect(await assigns({ 'shared/tsconfig.json': fields(false) })).toBe(true);
  });

  test('is NO-SOURCE without entry points, and fails on one that is missing', async () => {
    expect(await outcome(onePackage(), 'bundle')).toBe('no-source');
    const build = onePackage({}, (ts) => ts.tasks.bundle.configure((task) => task.entryPoints.from('src/mian.ts')));
    expect((await build.runAndFail('bundle')).problems[0].message).toContain('mian.ts');
  });
});

describe('test', () => {
  const testOf = (runner, name) =>
    `import assert from 'node:assert'; import { test } from '${runner}'; import { size } from '../../../shared/size.js';
     const wanted: number = 1; test('${name}', () => assert.equal(size, wanted));`;

  test.each([
    ['node:test', {}],
    ['vitest', { devDependencies: { vitest: '*' } }],
  ])('with %s writes JUnit XML, takes a filter, and counts what it loads from elsewhere', async (runner, manifest) => {
    const files = { 'test/a.test.ts': testOf(runner, 'a <b>'), 'test/b.test.ts': testOf(runner, 'other') };
    const build = withTool(workspace({ a: { manifest, ...files } }), 'vitest').write({
      'shared/size.ts': 'export const size = 1;',
    });
    const results = () => build.read('packages/a/build/test-results/test/TEST-a.xml');
    await build.run('test --tests a.test');
    expect(results().match(/<testcase [^>]*?name="[^"]*"/g)).toEqual([expect.stringContaining('testcase')]);
    expect(await outcome(build, ':packages:a:test', '--tests a.test')).toBe('up-to-date');

    build.write({ 'shared/size.ts': 'export const size = 2;' });
    const { problems, output, task } = await build.runAndFail('test --tests a.test', {
      environment: { NODE_TEST_CONTEXT: 'child-v8' },
    });
    expect(problems[0].message).toBe('1 of 1 test failed.');
    // Vitest colours its output under CI.
    expect(stripVTControlCharacters(output)).toContain('a.test.ts:2');
    expect(output).not.toMatch(/treadle-test:|Warning/);
    expect(task(':packages:a:test').tests).toMatchObject([
      {
        suite: 'test/a.test.ts',
        name: 'a <b>',
        outcome: 'failed',
        message: expect.stringContaining('2 == 1'),
        location: { file: build.path('packages/a/test/a.test.ts'), line: 2 },
      },
    ]);
    expect(results()).toMatch(/name="a &lt;b(>|&gt;)"[\s\S]*<failure/);
  });

  test("a Vitest config at the root runs each package's own tests", async () => {
    const testIn = (name) => ({ 'test/x.test.ts': `test('in ${name}', () => {});` });
    const build = withTool(workspace({ a: testIn('a'), ab: testIn('ab') }), 'vitest').write(
      asFiles({
        'package.json': { workspaces: ['packages/*'], devDependencies: { vitest: '*' } },
        'vitest.config.mjs': "export default { test: { globals: true, include: ['packages/*/test/*.ts'] } };",
      }),
    );
    await build.run(':packages:a:test');
    expect(build.read('packages/a/build/test-results/test/TEST-a.xml').match(/"in \w+"/g)).toEqual(['"in a"']);
  });

  test('the test script decides the files for node, and any other script is run as it is', async () => {
    const build = workspace({
      a: { manifest: { scripts: { test: 'node --test "dist/checks/*.js"' } }, 'src/checks/one.ts': 'export {};' },
      b: { manifest: { scripts: { test: 'echo mocha && exit 3' } } },
      c: { manifest: { scripts: { test: 'echo "Error: no test specified" && exit 1' } } },
    });
    const result = await build.runAndFail('test --continue');
    expect(outcomesOf(result, 'test')).toEqual({ a: 'executed', b: 'failed', c: 'no-source' });
    expect(build.read('packages/a/build/test-results/test/TEST-a.xml')).toContain('one.js');
    expect(result.task(':packages:b:test').output).toBe('mocha\n');
  });
});

describe('pack', () => {
  test('takes the files that npm does, and nothing of the build folder', async () => {
    const build = onePackage({
      'package.json': { name: '@acme/one', version: '1.2.0', bin: 'dist/cli.js' },
      '.npmignore': 'src\n*.json',
      'src/cli.ts': 'export {};',
      'README.md': '',
      'build/left-over.txt': '',
    });
    await build.run('pack');
    const listing = tar(build, '-tvzf', 'build/distributions/acme-one-1.2.0.tgz');
    const expected = ['README.md', 'dist/cli.d.ts', 'dist/cli.js', 'package.json'];
    expect(listing.match(/(?<=package\/).*/g)).toEqual(expected);
    expect(listing).toMatch(/^-rwxr-xr-x .*cli\.js$/m);
    const [{ files }] = Object.values(
      [
        JSON.parse(
          execFileSync('npm', ['pack', '--dry-run', '--json'], {
            cwd: build.remove('build').remove('.treadle').path(),
          }),
        ),
      ].flat(),
    );
    expect(files.map(({ path }) => path).sort()).toEqual(expected);
  });

  test.each([
    ['name', 'a\0b', 'U+0000'],
    ['name', '@acme/a/b', "'/'"],
    ['name', 'a:b', "':'"],
    ['version', '1.0.0\n', 'U+000A'],
  ])('refuses a %s that cannot be in a file name: %j', async (field, value, character) => {
    const build = onePackage({ 'package.json': { name: 'one', version: '1.0.0', [field]: value } });
    expect((await build.runAndFail('build')).problems).toMatchObject([
      {
        message: `The package cannot be packed, as its '${field}' has ${character}, which cannot be in a file name.`,
        location: { file: build.path('package.json') },
      },
    ]);
    await build.run('check clean');
  });

  test("replaces pnpm's protocols, and is left out of the build of a private package", async () => {
    const manifest = {
      files: ['dist'],
      dependencies: { b: 'workspace:^', other: 'workspace:b@*', left: 'catalog:', right: 'catalog:old' },
      publishConfig: { exports: './published.js', access: 'public' },
    };
    const build = workspace({ a: { manifest }, b: { manifest: { private: true, version: '2.1.0' } } }).write({
      'pnpm-workspace.yaml': 'packages: [packages/*]\ncatalog: { left: 1.10 }\ncatalogs: { old: { right: ^2.0.0 } }',
      LICENSE: '',
    });
    expect(outcomesOf(await build.run('build'), 'pack')).toEqual({ a: 'executed' });
    const tarball = 'packages/a/build/distributions/a-1.0.0.tgz';
    expect(tar(build, '-tzf', tarball)).toBe('package/LICENSE\npackage/package.json\n');
    expect(JSON.parse(tar(build, '-xzOf', tarball, 'package/package.json'))).toMatchObject({
      dependencies: { b: '^2.1.0', other: 'npm:b@2.1.0', left: '1.10', right: '^2.0.0' },
      exports: './published.js',
      publishConfig: { access: 'public' },
    });
  });
});

describe('a script', () => {
  const withScripts = (scripts, files, configure) =>
    onePackage({ 'package.json': { name: 'one', scripts }, ...files }, configure);

  test('is cached by its inputs and variables, and may generate sources', async () => {
    const build = withScripts(
      { 'gen:types': 'cat schema/a.txt > src/gen/a.ts && echo "// $MODE" >> src/gen/a.ts', lint: 'cat src/gen/a.ts' },
      { 'schema/a.txt': 'export const a = 1;\n' },
      (ts) => {
        ts.generatedSources.from(
          ts.script('gen:types', { inputs: ['schema', '!**/*.md'], outputs: ['src/gen/**'], env: ['MODE'] }),
        );
        ts.script('lint');
      },
    );
    const generate = async (MODE) =>
      (await build.run('compileTypeScript', { environment: { MODE } })).task('genTypes').outcome;
    expect(await generate('one')).toBe('executed');
    expect(build.read('dist/gen/a.js')).toContain('// one');
    build.write({ 'schema/notes.md': '', 'other.txt': '' });
    expect([await generate('one'), await generate('two'), await generate('one')]).toEqual([
      'up-to-date',
      'executed',
      'from-cache',
    ]);
    await build.run('clean');
    expect(build.exists('src/gen')).toBe(false);
    expect((await build.run('lint')).task('lint').output).toContain('a = 1');
    expect(await outcome(build, 'lint')).toBe('executed');
  });

  test("reads Turborepo's patterns for inputs and variables", async () => {
    const inputs = ['$TURBO_DEFAULT$', '!README.md', '$TURBO_ROOT$/shared/*.txt', '$TURBO_ROOT$/LICENSE'];
    const build = workspace(
      { a: { manifest: { scripts: { lint: 'true' } } } },
      { each: (ts) => ts.script('lint', { inputs, env: ['PUBLIC_*', '!PUBLIC_TIME'], outputs: [] }) },
    );
    const runs = async (files, environment = {}) => {
      const { outcome, reasons } = (await build.write(files).run('lint', { environment })).task(':packages:a:lint');
      expect(reasons.join()).not.toContain('xyz');
      return outcome !== 'up-to-date';
    };
    await runs({});
    for (const file of ['packages/a/src/new.ts', 'eslint.config.js', 'shared/a.txt', 'LICENSE']) {
      expect(await runs({ [file]: '' }), file).toBe(true);
    }
    expect(await runs({ 'packages/a/README.md': '', 'shared/a.md': '' }, { PUBLIC_TIME: '1', PRIVATE: '1' })).toBe(
      false,
    );
    expect(await runs({}, { PUBLIC_URL: 'a' })).toBe(true);
    expect(await runs({}, { PUBLIC_URL: 'xyz' })).toBe(true);
  });

  test.each([
    [{ composite: true }, 'tsconfig.json'],
    [{ incremental: true, tsBuildInfoFile: 'node_modules/.cache/info.json' }, 'tsconfig.cjs.json'],
  ])('that runs tsc with %j writes all its outputs each time', async (options, name) => {
    const build = withScripts(
      { build: `true && node node_modules/typescript/bin/tsc -p ${name}` },
      { [name]: tsconfig(options), 'src/a.ts': 'export const a = 1;' },
      (ts) => ts.buildWith(ts.script('build', { outputs: ['dist'] })),
    );
    await build.run('buildScript --strict');
    expect(await outcome(build.write({ 'notes.txt': '' }), 'buildScript')).toBe('executed');
    expect(build.list('dist')).toEqual(['a.d.ts', 'a.js']);
    expect(await outcome(build, 'buildScript')).toBe('up-to-date');
  });

  test('runs with its pre script, the installed commands and its arguments as text', async () => {
    const build = withScripts({ preclean: 'echo before $npm_package_name', clean: 'printf "[%s]"' }, {}, (ts) =>
      ts.script('clean').configure((task) => task.args.add("it's $HOME", 'a b')),
    );
    expect((await build.run('cleanScript')).task('cleanScript').output.trim()).toBe("before one\n[it's $HOME][a b]");
  });

  test('can build a package in place of tsc', async () => {
    const build = workspace(
      {
        low: {
          manifest: { scripts: { build: 'cp src/index.d.ts dist' } },
          'tsconfig.json': tsconfig({ composite: true, emitDeclarationOnly: true }),
          'src/index.d.ts': 'export declare const a: 1;',
          'src/other.ts': 'export {};',
        },
        top: { manifest: { dependencies: { low: '*' } }, 'src/index.ts': "export * from 'low';" },
      },
      { each: (ts) => ts.manifest.scripts?.build && ts.buildWith(ts.script('build', { outputs: ['dist'] })) },
    );
    await build.run('build');
    expect(build.list('packages/low/dist')).toEqual(['index.d.ts']);
    build.write({ 'eslint.config.js': '' });
    expect(await outcome(build, ':packages:low:buildScript')).toBe('executed');
  });

  test.each([
    [(ts) => ts.script('lnt', { taskName: 'run' }), "The package has no script 'lnt'."],
    [(ts) => ts.script('lint', { taskName: 'run' }), "The script 'lint' ended with exit code 2."],
    [(ts) => ts.script('lint', { output: [] }), "A script has no option 'output'."],
    [(ts) => ts.script('lint', { outputs: 'dist' }), 'must be a list of text'],
    [(ts) => ts.script('lint', { outputs: ['.'] }), "'.' cannot be the output of a script."],
  ])('fails with a cause %#', async (configure, message) => {
    expect((await withScripts({ lint: 'exit 2' }, {}, configure).runAndFail('run')).problems[0].message).toContain(
      message,
    );
  });
});

test.each([
  ['compileTypeScript', ['src/a.ts']],
  ['bundle', ['src/a.ts', 'public/a.txt']],
  ['pack', ['src/a.ts', 'public/a.txt']],
])('%s is well behaved', async (task, inputFiles) => {
  const build = onePackage({ 'src/a.ts': 'export const a = 1;', 'public/a.txt': 'a' }, (ts) =>
    ts.tasks.bundle.configure(({ entryPoints, assets }) => [entryPoints.from('src/a.ts'), assets.from('public')]),
  );
  const result = await checkTask(build, task, { files: ['src/a.ts', 'public/a.txt'] });
  expect(result.inputFiles.toSorted()).toEqual(inputFiles.toSorted());
});
