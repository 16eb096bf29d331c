import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { untilSettled } from '../support/file-times.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { libraryScript, script, settings, Workspace } from '../support/workspace.ts';

const FROM_MEMORY = 'Nothing has changed since this command last found nothing to do.';
const WRITE = "import * as fs from 'node:fs';";

/** A task that writes the value of `expression`, which is worked out while configuring. */
const writing = (expression, imports = '') =>
  script(
    `const value = String(${expression});
    tasks.register('t', (task) => {
      const file = layout.buildDirectory.file('value');
      task.inputs.property('value', value);
      task.outputs.file(file);
      task.doLast(() => fs.writeFileSync(file.get().path, value));
    });`,
    WRITE + imports,
  );

/** Builds until the daemon has had every chance to answer from memory, and returns the last output. */
async function repeat(build, args, options = {}) {
  await build.succeed(args, options);
  for (let round = 0; round < 2; round++) {
    await untilSettled(build.base);
    await build.succeed(args, options);
  }
  return (await build.succeed(args, options)).stdout;
}

const aPackage = (code, manifest = {}) => ({
  'node_modules/helper/package.json': JSON.stringify({ name: 'helper', type: 'module', main: 'index.js', ...manifest }),
  'node_modules/helper/index.js': code,
});

describe('a build is answered from memory until there is a change to', () => {
  const file = (name) => (value) => ({ files: { [name]: value } });
  const variable = (value) => ({ env: { WHO: value } });

  test.each([
    ['providers.env', "project.providers.env('WHO').get()", variable],
    ['process.env', 'process.env.WHO', variable],
    ['providers.fileText', "project.providers.fileText('data').get()", file('data')],
    [
      'a file read through the context',
      "await project.context.fileSystem.read(project.file('data').path)",
      file('data'),
    ],
    [
      'a folder listed through the context',
      "(await project.files('in').entries()).at(-1).relativePath",
      (v) => ({ files: { [`in/${v}`]: '' } }),
    ],
    [
      'an imported file',
      'imported',
      (v) => ({ files: { 'other.ts': `export default '${v}';` } }),
      "import imported from './other.ts';",
    ],
    [
      'what a package observes',
      'await look(project)',
      file('data'),
      "import { look } from 'helper';",
      aPackage(
        "import fs from 'node:fs'; export const look = ({ context }) => context.observe('the data', () => fs.readFileSync('data', 'utf8'));",
        { treadle: { declaresReads: true } },
      ),
    ],
  ])('%s', async (_name, expression, stateFor, imports = '', files = {}) => {
    const text = writing(expression, imports).replace('defineBuild((', 'defineBuild(async (');
    const build = new Workspace({ 'build.treadle.ts': text, ...files });
    for (const value of ['a', 'b']) {
      const { files, env } = stateFor(value);
      await untilSettled(build.base);
      await build.write(files ?? {}).succeed('t -i', { env });
      expect(build.read('build/value')).toBe(value);
      expect(await repeat(build, 't -i', { env })).toContain(FROM_MEMORY);
    }
  });

  test('the JDK', async () => {
    const build = new Workspace({ 'build.treadle.ts': libraryScript(), 'src/main/java/A.java': 'class A {}' });
    const { home } = watchJdk(build);
    expect(await repeat(build, 'jar -i')).toContain(FROM_MEMORY);
    const release = `${home}/release`;
    fs.writeFileSync(release, fs.readFileSync(release, 'utf8').replace(/^IMPLEMENTOR="/m, '$&Another '));
    expect((await build.succeed('jar -i')).tasks[':compileJava']).toBe('executed');
  });

  test('the list of projects', async () => {
    const build = new Workspace({ 'settings.treadle.ts': settings('libs/*'), 'libs/a/build.treadle.ts': writing('1') });
    expect(await repeat(build, 't -i')).toContain(FROM_MEMORY);
    build.write({ 'libs/b/build.treadle.ts': writing('2') });
    expect((await build.succeed('t -i')).tasks).toEqual({ ':libs:a:t': 'UP-TO-DATE', ':libs:b:t': 'executed' });
  });

  test.each(['build/value', 'build', '.treadle'])('%s, which is deleted', async (path) => {
    const build = new Workspace({ 'build.treadle.ts': writing('1') });
    expect(await repeat(build, 't -i')).toContain(FROM_MEMORY);
    build.remove(path);
    expect((await build.succeed('t -i')).tasks[':t']).toBe('executed');
  });
});

test.each([
  ["'node:fs'", "fs.readFileSync('data', 'utf8')"],
  ['Date', 'Date.now() > 0'],
  ['Math.random', 'Math.random() < 2'],
  ['process', 'process.cwd()'],
  ["'helper'", 'read()', "import { read } from 'helper';"],
])('scripts that use %s while configuring run for each build', async (what, expression, imports = '') => {
  const build = new Workspace({
    'build.treadle.ts': writing(expression, imports),
    data: 'a',
    ...aPackage('export const read = () => 1;'),
  });
  await untilSettled(build.base);
  expect(await repeat(build, 't -i')).toContain(
    `The scripts run again, as '${build.path('build.treadle.ts')}' uses ${what}.`,
  );
});

test('a condition that reads a file directly is asked in each build', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(
      "tasks.register('t', (task) => { task.onlyIf(() => fs.existsSync('wanted')); task.doLast(() => {}); });",
      WRITE,
    ),
  });
  expect(await repeat(build, 't')).toContain('SKIPPED');
  expect((await build.write({ wanted: '' }).succeed('t')).tasks[':t']).toBe('executed');
});

test('a reused configuration prints what its scripts printed, and has not been touched by an action', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(
      "let runs = 0; console.log('configured'); tasks.register('t', (task) => task.doLast(() => console.log('run ' + ++runs)));",
    ),
  });
  const output = await repeat(build, 't -i');
  expect(output).toContain('The configuration is reused.');
  expect(output.match(/^(configured|run \d+)$/gm)).toEqual(['configured', 'run 1']);
});

test('an answer from memory reads like that of a build without the daemon', async () => {
  const build = new Workspace({ 'build.treadle.ts': writing("(console.warn('careful'), 1)") });
  const timeless = (text) => text.replace(/ in [\d.]+ ?m?s/, '');
  const remembered = await repeat(build, 't --why');
  const alone = await build.succeed('t --why --no-daemon');
  expect(timeless(remembered)).toBe(timeless(alone.stdout));
  expect((await build.succeed('t --why')).stderr).toBe(alone.stderr);
  expect(alone.stderr).toContain('careful');
});

test.each([
  ['reads a variable', 'export const who = process.env.WHO;', 'who'],
  ['sets a variable', "process.env.LOADED = process.env.WHO; export const who = '';", 'who + process.env.LOADED'],
])('a package that %s when it is loaded does so for each build', async (_name, code, expression) => {
  const build = new Workspace({
    'build.treadle.ts': writing(expression, "import { who } from 'helper';"),
    ...aPackage(code),
  });
  await untilSettled(build.base);
  for (const WHO of ['a', 'a', 'b']) {
    await build.succeed('t', { env: { WHO } });
    expect(build.read('build/value')).toBe(WHO);
  }
});

test('a build with enough files for several threads keeps its daemon, and sees a write to any of them', async () => {
  const names = Array.from({ length: 1500 }, (_, index) => `in/${String(index).padStart(4, '0')}`);
  const build = new Workspace({
    ...Object.fromEntries(names.map((name) => [name, ''])),
    'build.treadle.ts': script(
      `tasks.register('t', (task) => {
        task.inputs.dir('in');
        task.outputs.file('out');
        task.doLast(() => fs.writeFileSync(project.file('out').path, ''));
      });`,
      WRITE,
    ),
  });
  for (const name of [names.at(-1), names[750], names[0]]) {
    expect(await repeat(build, 't -i')).toContain(FROM_MEMORY);
    expect((await build.succeed('t -i')).stdout).toContain(FROM_MEMORY);
    fs.writeFileSync(build.path(name), 'x');
    expect((await build.succeed('t')).stdout).toContain('1 executed');
  }
});

test('a promise that outlives its build does not keep that build in memory', async () => {
  const build = new Workspace({
    ...aPackage(`import { setFlagsFromString } from 'node:v8';
      import { runInNewContext } from 'node:vm';
      const [projects, promises] = [[], []];
      export function isFirstAlive(project) {
        projects.push(new WeakRef(project));
        promises.push(Promise.resolve());
        setFlagsFromString('--expose-gc');
        runInNewContext('gc')();
        return projects[0].deref() !== undefined;
      }`),
    'build.treadle.ts': script(
      "tasks.register('t', (task) => task.doLast(() => console.log(isFirstAlive(project))));",
      "import { isFirstAlive } from 'helper';",
    ),
  });
  expect((await build.succeed('-q t')).stdout).toBe('true\n');
  expect(await repeat(build, '-q t')).toBe('false\n');
});
