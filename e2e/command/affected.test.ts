import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commitAll } from '../support/git.ts';
import { libraryScript, script, settings, Workspace } from '../support/workspace.ts';

const ALL = [':app', ':docs', ':lib', ':tool'];

/** Each project has a `make`, which reads its `src`, and a `hello`, which declares nothing. */
function project(body = '', imports = '') {
  return script(
    `const make = tasks.register('make', (task) => {
      task.inputs.files('src');
      task.outputs.file('build/made');
      task.doLast(() => project.file('build/made').writeText('made'));
    });
    tasks.register('hello', (task) => task.doLast(() => {}));
    ${body}`,
    imports,
  );
}

function repository(files = {}) {
  return new Workspace({
    'settings.treadle.ts': settings('*'),
    'README.md': 'Read me.',
    'lib/build.treadle.ts': project(),
    'lib/src/a.txt': 'a',
    'app/build.treadle.ts': project("make.configure((task) => task.dependsOn(':lib:make'));"),
    'app/src/b.txt': 'b',
    'tool/build.treadle.ts': project(),
    'docs/build.treadle.ts': project(),
    ...files,
  });
}

/** The reason for each project that is chosen. */
async function chosen(build, { task = 'make', ref = 'main', ...options } = {}) {
  const { stdout } = await build.succeed([task, '--affected', ref, '--why', '--dry-run'], options);
  const reasons = [...stdout.matchAll(/^ {2}'(\S+)' is affected: (.*)$/gm)];
  for (const [, path] of reasons) expect(stdout).toContain(`${path.replace(/^:$/, '')}:${task} SKIPPED`);
  return Object.fromEntries(reasons.map(([, path, reason]) => [path, reason]));
}

/** Makes each change on its own, and holds it to the projects that it should affect. */
async function expectChoices(build, git, cases) {
  for (const [change, expected] of cases) {
    if (typeof change === 'string') fs.appendFileSync(build.path(change), '\n');
    else change();
    const reasons = await chosen(build);
    expect.soft(Object.keys(reasons), `${change}: ${JSON.stringify(reasons)}`).toEqual(expected);
    git('reset', '--quiet', '--hard');
    git('clean', '--quiet', '--force', '-d', '--exclude=.treadle');
  }
}

test('runs any task in the changed projects and their dependents, and follows Git from one daemon build to the next', async () => {
  const build = repository();
  const git = commitAll(build);
  git('switch', '--quiet', '--create', 'work');
  const ran = async (task = 'make') => (await build.succeed(`${task} --affected main`)).tasks;

  // Builds with nothing to do are the ones that a daemon would answer from memory.
  await build.succeed('make');
  for (let round = 0; round < 3; round++) expect(await ran()).toEqual({});

  build.write({ 'lib/src/a.txt': 'edited' });
  const { stdout, tasks } = await build.succeed('make --affected main --why');
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    `Affected by 1 changed file since 'main' (${git('rev-parse', 'main').slice(0, 7)}): 2 of 4 projects.`,
    "  ':app' is affected: ':app:make' depends on ':lib:make'.",
    "  ':docs' is left out.",
    "  ':lib' is affected: 'lib/src/a.txt' changed.",
    "  ':tool' is left out.",
  ]);
  expect(tasks).toEqual({ ':lib:make': 'executed', ':app:make': 'UP-TO-DATE' });
  expect(Object.keys(await ran('hello')).sort()).toEqual([':app:hello', ':lib:hello']);
  expect(await ran(':tool:make')).toEqual({});
  expect((await build.succeed('make --affected main -q')).stdout).toBe('');

  git('commit', '--quiet', '--all', '--message=Edit');
  for (let round = 0; round < 2; round++) expect(Object.keys(await ran())).toEqual([':lib:make', ':app:make']);
  git('branch', '--force', 'main');
  expect(await ran()).toEqual({});

  // What happened on the other side since is not this branch's doing.
  git('switch', '--quiet', 'main');
  build.write({ 'docs/build.treadle.ts': project('// later') });
  git('commit', '--quiet', '--all', '--message=Later');
  git('switch', '--quiet', 'work');
  build.write({ 'app/src/b.txt': 'edited' });
  expect(await ran()).toEqual({ ':lib:make': 'UP-TO-DATE', ':app:make': 'executed' });

  const completion = await build.succeed(['__complete', 'treadle make --affected ma']);
  expect(completion.stdout).toBe('words\nmain\t\n');
});

test('sees every kind of change, from a build in a subfolder of the repository', async () => {
  const build = repository({
    'tool/build.treadle.ts': project("make.configure((task) => task.inputs.files('../../outside'));"),
    '../outside/schema.json': '{}',
    '../other/file': '',
    '../.gitignore': 'treadle-home\n*.log\n',
  });
  const git = commitAll(build, '..');
  git('config', 'diff.relative', 'true');
  git('config', 'diff.renames', 'copies');
  const odd = 'docs/src/--ü "quoted"\tand *.txt';
  await expectChoices(build, git, [
    [() => build.write({ [odd]: '' }), [':docs']],
    [() => build.write({ [odd]: '' }) && git('add', 'demo/docs'), [':docs']],
    [() => git('mv', 'demo/app/src/b.txt', 'demo/docs/b.txt'), [':app', ':docs']],
    [() => build.remove('lib/src'), [':app', ':lib']],
    [() => fs.chmodSync(build.path('app/src/b.txt'), 0o755), [':app']],
    [() => fs.utimesSync(build.path('app/src/b.txt'), 1, 1), []],
    [() => build.write({ 'lib/debug.log': '', 'lib/build/made': '', '../other/new': '' }), []],
    ['README.md', []],
    [() => build.remove('../outside'), [':tool']],
  ]);

  // As in a hook.
  build.write({ 'app/src/b.txt': 'edited' });
  expect(await chosen(build, { env: { GIT_DIR: build.path('../.git') } })).toEqual({
    ':app': "'app/src/b.txt' changed.",
  });
});

test('follows build logic, and inputs outside a project, to those who use them', async () => {
  const build = repository({
    'settings.treadle.ts': settings('app', 'docs', 'lib', 'tool', 'extras/*'),
    'build.treadle.ts': script(`tasks.register('setUp', (task) => {
      task.inputs.file('config/set-up');
      task.outputs.file('build/set-up');
      task.doLast(() => {});
    });`),
    'buildSrc/template.txt': '',
    'extras/old/build.treadle.ts': script(''),
    'extras/shares/build.treadle.ts': script("project.share('notes', 'notes.txt');"),
    'lib/build.treadle.ts': project("make.configure((task) => task.dependsOn(':setUp'));"),
    'tool/build.treadle.ts': project(
      `project.providers.fileText('../config/text').get();
      make.configure((task) => {
        task.inputs.files(async () => project.fileTree('../config/late', { include: '**/*.json' }));
        task.inputs.property('version', project.providers.of(() => readFileSync(project.file('../VERSION').path, 'utf8')));
        task.doLast(() => project.providers.fileText('../config/in-action').get());
      });`,
      "import '../config/helper.ts'; import { readFileSync } from 'node:fs';",
    ),
    'docs/build.treadle.ts': project(
      "make.configure((task) => task.inputs.files(project.sharedFiles('notes', ':extras:shares')));",
      "import 'stamp';",
    ),
    'docs/node_modules/stamp/package.json': '{ "name": "stamp", "version": "1.0.0" }',
    'docs/node_modules/stamp/index.js': '',
    '.gitignore': 'node_modules\nbuild\n',
    VERSION: '1',
    ...Object.fromEntries(
      ['set-up', 'text', 'in-action', 'linked', 'helper.ts', 'late/a.json', 'late/a.md'].map((name) => [
        `config/${name}`,
        '',
      ]),
    ),
  });
  fs.symlinkSync('../../config/linked', build.path('app/src/link'));
  const git = commitAll(build);
  await build.succeed(':tool:make');
  await expectChoices(build, git, [
    ['README.md', []],
    ['settings.treadle.ts', ALL],
    ['buildSrc/template.txt', ALL],
    ['build.treadle.ts', [':app', ':lib']],
    ['app/build.treadle.ts', [':app']],
    ['config/helper.ts', [':tool']],
    ['package-lock.json', [':docs']],
    ['config/set-up', [':app', ':lib']],
    ['config/text', ALL],
    ['VERSION', ALL],
    ['config/in-action', [':tool']],
    ['config/linked', [':app']],
    [() => build.remove('config/late/a.json'), [':tool']],
    ['config/late/a.md', []],
    ['extras/shares/build.treadle.ts', [':docs']],
    [() => build.remove('extras/old'), ALL],
  ]);
});

test('a look at the inputs neither prints nor spoils them, and one that fails keeps the task', async () => {
  const build = repository({
    'tool/build.treadle.ts': project(`console.log('configured');
      let seen;
      const look = async () => (seen ??= await project.file('../lib/build/made').readText().catch(() => 'nothing'));
      make.configure((task) => {
        task.dependsOn(':lib:make');
        task.inputs.files(async () => ((await look()) === 'made' ? [] : Promise.reject(new Error('Too early.'))));
      });`),
  });
  commitAll(build);
  build.write({ 'README.md': 'Edited.' });
  const { stdout, tasks } = await build.succeed('make --affected HEAD --why --no-daemon');
  expect(stdout).toContain("':tool' is affected: The inputs of ':tool:make' cannot be told beforehand: Too early.");
  expect(stdout.match(/configured/g)).toHaveLength(1);
  expect(tasks).toEqual({ ':lib:make': 'executed', ':tool:make': 'executed' });
});

test('limits Java tasks by project dependencies and by the version catalog', async () => {
  const java = (name, body) => ({
    [`${name}/build.treadle.ts`]: libraryScript(`tasks.register('make', (task) => task.dependsOn('jar')); ${body}`),
    [`${name}/src/main/java/A.java`]: 'class A {}',
  });
  const build = repository({
    ...java('lib', ''),
    ...java('app', "java.dependencies.runtimeOnly(':lib');"),
    ...java('tool', 'project.version.set(java.libs.versions.tool.get());'),
    ...java('docs', "java.dependencies.implementation(project.files('../vendor.jar'));"),
    'libs.versions.toml': '[versions]\ntool = "1"\n',
    'vendor.jar': '',
  });
  await expectChoices(build, commitAll(build), [
    ['README.md', []],
    ['lib/src/main/java/A.java', [':app', ':lib']],
    ['vendor.jar', [':docs']],
    ['libs.versions.toml', ALL],
  ]);
});

test('a continuous build takes in a project once it changes', async () => {
  const build = repository();
  commitAll(build);
  const watching = build.start('make --affected main --continuous --no-daemon');
  await watching.shows('Waiting for changes.');
  build.write({ 'tool/src/new.txt': '' });
  await watching.shows('> Task :tool:make');
  expect(watching.seen.stdout).not.toContain(':lib:make');
});

test('says what is wrong with the ref or the repository, and leaves nothing out of a shallow clone', async () => {
  const build = repository();
  const refuse = async (ref, options) =>
    (await build.fail(['make', `--affected=${ref}`], { code: 2, ...options })).stderr;
  expect(await refuse('main', { env: { GIT_CEILING_DIRECTORIES: build.base } })).toContain('needs a Git repository');

  const git = commitAll(build);
  expect(await refuse('mian')).toContain("Git knows none named 'mian'");
  expect(await refuse('main...HEAD')).toContain('not a range');
  for (const ref of ['--output=written', '--all', '^main', 'main:README.md']) {
    expect(await refuse(ref)).toContain(`Git knows none named '${ref}'`);
  }
  expect(build.exists('written')).toBe(false);
  const noGit = await build.fail('make --affected main --no-daemon', { env: { PATH: build.home } });
  expect(noGit.stderr).toContain('--affected needs Git on the PATH.');

  git('switch', '--quiet', '--create', 'work');
  git('commit', '--quiet', '--allow-empty', '--message=Work');
  git('clone', '--quiet', '--depth=1', '--no-single-branch', pathToFileURL(build.root).href, '../shallow');
  const shallow = await build.succeed('make --affected origin/main --no-daemon', { cwd: '../shallow' });
  expect(shallow.stderr).toContain(
    "--affected leaves nothing out. This clone is too shallow to tell where it parted from 'origin/main'.",
  );
  expect(Object.keys(shallow.tasks)).toHaveLength(ALL.length);

  build.write({
    '.gitignore': 'ignored',
    'ignored/settings.treadle.ts': settings(),
    'ignored/build.treadle.ts': project(),
  });
  expect(await refuse('main', { cwd: 'ignored' })).toContain('because Git ignores');
});
