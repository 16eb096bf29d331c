import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { daemonsIn } from '../support/daemons.ts';
import { untilSettled } from '../support/file-times.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { libraryScript, script, settings, TREADLE, Workspace } from '../support/workspace.ts';

const printing = (expression, imports = '', prelude = '') =>
  script(`${prelude}\ntasks.register('t', (task) => task.doLast(async () => console.log(${expression})));`, imports);
const printed = async (build, options = {}) => (await build.succeed('-q t', options)).stdout.trim();

test("each build gets its client's folder, environment, mask and properties", async () => {
  const build = new Workspace({
    'sub/file': '',
    'build.treadle.ts': printing(
      "[process.cwd(), process.env.WHO, project.providers.env('WHO').orUndefined(), project.providers.property('p').orUndefined(), process.env.LEAK, process.umask()].join()",
      '',
      "if (process.env.WHO === 'first') process.env.LEAK = 'leak';",
    ),
  });
  const under = (mask) => ['sh', '-c', `umask ${mask}; exec "$@"`, 'sh', process.execPath, TREADLE];
  const first = await build.succeed('-q t -Pp=1', { env: { WHO: 'first' }, command: under('077') });
  expect(first.stdout).toBe(`${build.root},first,first,1,leak,63\n`);
  expect(await printed(build, { cwd: 'sub', command: under('022') })).toBe(`${build.path('sub')},,,,,18`);
  expect(daemonsIn(build.home)).toHaveLength(1);
});

test.each([
  { jvm: 'the warm JVM', keepsToItself: false, starts: 1 },
  { jvm: 'a JVM that keeps its variables', keepsToItself: true, starts: 3 },
])("an annotation processor in $jvm sees its client's environment", async ({ keepsToItself, starts }) => {
  const build = new Workspace({
    'settings.treadle.ts': settings('processor'),
    'build.treadle.ts': libraryScript("java.dependencies.annotationProcessor(':processor');"),
    'src/main/java/A.java': 'class A {}',
    'processor/build.treadle.ts': libraryScript(),
    'processor/src/main/resources/META-INF/services/javax.annotation.processing.Processor': 'Teller',
    'processor/src/main/java/Teller.java': `import java.util.Set; import javax.annotation.processing.*; import javax.lang.model.element.*;
      @SupportedAnnotationTypes("*") public class Teller extends AbstractProcessor {
        public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
          processingEnv.getMessager().printMessage(javax.tools.Diagnostic.Kind.WARNING, "who=" + System.getenv("WHO"));
          return false;
        }
      }`,
  });
  const jdk = watchJdk(build);
  if (keepsToItself) {
    const java = `${jdk.home}/bin/java`;
    const dropOpens = 'for one do shift; case $one in --add-opens=*) ;; *) set -- "$@" "$one" ;; esac; done';
    fs.writeFileSync(
      java,
      fs.readFileSync(java, 'utf8').replace(/^exec /m, () => `${dropOpens}\nexec `),
    );
  }
  for (const WHO of ['first', 'other', undefined]) {
    expect((await build.succeed(':compileJava --rerun', { env: { WHO } })).output).toContain(`who=${WHO ?? null}`);
  }
  expect(jdk.started()).toHaveLength(starts);
});

test("an action reads its client's input, and a child that inherits the streams is heard", async () => {
  const build = new Workspace({
    'build.treadle.ts': printing(
      "(execSync('echo raw; echo trouble >&2', { stdio: 'inherit' }), (await text(process.stdin)).length)",
      "import { execSync } from 'node:child_process'; import { text } from 'node:stream/consumers';",
    ),
  });
  for (const size of [300_000, 3]) {
    const { stdout, stderr } = await build.succeed('-q t', { input: 'é'.repeat(size) });
    expect({ stdout, stderr }).toEqual({ stdout: `raw\n${size}\n`, stderr: 'trouble\n' });
  }
  // The daemon empties it once the client has gone.
  await expect.poll(() => fs.statSync(`${daemonsIn(build.home)[0].stem}.err`).size, { timeout: 60_000 }).toBe(0);
});

test('a client that was suspended gets all that a child has printed, while other builds go on', async () => {
  const build = new Workspace({
    'build.treadle.ts': printing(
      "(execSync('echo first; until [ -e go ]; do sleep 0.05; done; echo second; touch printed', { stdio: 'inherit' }), 'end')",
      "import { execSync } from 'node:child_process';",
    ),
  });
  const suspended = build.start('-q t');
  await suspended.shows('first');
  suspended.killGroup('SIGSTOP');
  build.write({ go: '' });
  await expect.poll(() => build.exists('printed')).toBe(true);
  // The first daemon has to stay with its client for the whole life of a second one.
  const [first] = daemonsIn(build.home);
  await build.succeed('help', { env: { TREADLE_DAEMON_IDLE_SECONDS: '1' } });
  await expect.poll(() => daemonsIn(build.home)).toEqual([first]);
  await build.succeed('help');
  suspended.killGroup('SIGCONT');
  expect(await suspended.done).toMatchObject({ code: 0, output: 'first\nsecond\nend\n' });
});

test('a build that starts right after a write sees it, whatever the size and the times', async () => {
  const build = new Workspace({
    'in/a': '00',
    'build.treadle.ts': script(
      "tasks.register('t', Sync, (task) => task.from('in').into('build/out'));",
      "import { Sync } from '@treadle/plugin-base';",
    ),
  });
  for (let round = 10; round < 22; round++) {
    await untilSettled(build.root);
    await build.succeed('t');
    const changes = [
      () => build.write({ 'in/a': String(round) }),
      () => build.write({ 'build/out/a': 'xx' }),
      () => build.write({ [`in/${round}`]: '' }),
      () => fs.renameSync(build.write({ next: String(round) }).path('next'), build.path('in/a')),
    ];
    changes[round % changes.length]();
    for (const name of ['in/a', 'in']) fs.utimesSync(build.path(name), 1.5, 1.5);
    expect((await build.succeed('t')).tasks[':t']).toBe('executed');
    expect(build.read('build/out/a')).toBe(build.read('in/a'));
    expect(fs.readdirSync(build.path('build/out'))).toEqual(fs.readdirSync(build.path('in')));
  }
});

describe('the next build sees', () => {
  const aPackage = (version) => ({
    'node_modules/helper/package.json': JSON.stringify({ name: 'helper', version, type: 'module', main: 'index.js' }),
    'node_modules/helper/index.js': `export const value = '${version}'; export const load = (url) => import(url);`,
  });

  test.each([
    [
      'a script that is imported',
      "import { value } from './other.ts';",
      'value',
      (v) => ({ 'other.ts': `export const value = '${v}';` }),
    ],
    [
      'a file that a script reads directly',
      "import { readFileSync } from 'node:fs';",
      'early',
      (v) => ({ data: v }),
      "const early = readFileSync('data', 'utf8');",
    ],
    ['a new version of a package', "import { value } from 'helper';", 'value', aPackage],
    [
      'a file that Node has loaded for a script',
      "import { createRequire } from 'node:module';",
      "createRequire(import.meta.url)('./data.json')",
      (v) => ({ 'data.json': `"${v}"` }),
    ],
    [
      'a file that Node has loaded for a package',
      "import { load } from 'helper';",
      "(await load(new URL('config.mjs', import.meta.url))).default",
      (v) => ({ 'config.mjs': `export default '${v}';`, ...(v === '1.0.0' && aPackage(v)) }),
    ],
  ])('%s', async (_name, imports, expression, filesFor, prelude = '') => {
    const build = new Workspace({ 'build.treadle.ts': printing(expression, imports, prelude), ...filesFor('1.0.0') });
    await untilSettled(build.root);
    expect(await printed(build)).toBe('1.0.0');
    expect(await printed(build)).toBe('1.0.0');
    expect(await printed(build.write(filesFor('2.0.0')))).toBe('2.0.0');
  });

  test('a package that was missing', async () => {
    const build = new Workspace({ 'build.treadle.ts': printing('value', "import { value } from 'helper';") });
    await build.fail('t');
    expect(await printed(build.write(aPackage('1.0.0')))).toBe('1.0.0');
  });

  test('a new project', async () => {
    const build = new Workspace({
      'settings.treadle.ts': settings('libs/*'),
      'libs/a/build.treadle.ts': printing("'a'"),
    });
    await untilSettled(build.root);
    expect(await printed(build)).toBe('a');
    expect(await printed(build.write({ 'libs/b/build.treadle.ts': printing("'b'") }))).toBe('a\nb');
  });

  test('a jar that was replaced', async () => {
    const build = new Workspace({
      'build.treadle.ts': libraryScript("java.dependencies.implementation(project.files('lib.jar'));"),
      'src/main/java/A.java': 'class A { String text = Lib.TEXT; }',
    });
    for (const text of ['first', 'other']) {
      build.write({ 'Lib.java': `class Lib { static final String TEXT = "${text}"; }` }).tool('javac', ['Lib.java']);
      build.tool('jar', ['cf0', 'next.jar', 'Lib.class']);
      // In place, and old enough for the compiler to keep it open.
      build.write({ 'lib.jar': build.bytes('next.jar') });
      if (text === 'first') await untilSettled(build.path('lib.jar'));
      await build.succeed('compileJava');
      expect(build.read('build/classes/java/main/A.class')).toContain(text);
    }
  });

  test.each([
    ['variables of a script', 'let count = 0;', '++count'],
    ['global variables', '', '(globalThis.count = (globalThis.count ?? 0) + 1)'],
    ['timers', '', "(setInterval(() => process.stdout.write('tick'), 2500), 1)"],
  ])('nothing of the last in %s', async (_name, imports, expression) => {
    const build = new Workspace({ 'build.treadle.ts': printing(`String(${expression})`, imports) });
    expect([await printed(build), await printed(build)]).toEqual(['1', '1']);
  });
});
