import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { treeOf } from '../support/on-disk.ts';
import { libraryScript, settings, Workspace } from '../support/workspace.ts';
import { startJavac } from './edits/plain-javac.ts';
import { BREAKING, SWITCHES, sourcesFor } from './edits/sources.ts';

const classesOf = (project) => `${project}/build/classes/java/main`;

function setUp() {
  const build = new Workspace({
    'settings.treadle.ts': settings('lib', 'app'),
    'lib/build.treadle.ts': libraryScript(),
    'app/build.treadle.ts': libraryScript("java.dependencies.implementation(':lib');"),
  });
  const compile = (on) => {
    for (const project of ['lib', 'app']) fs.rmSync(build.path(`${project}/src`), { recursive: true, force: true });
    return build.write(sourcesFor(on)).run('compileJava --why --no-build-cache');
  };
  return { build, compile };
}

/** The reference is plain javac, in empty folders. It is `undefined` if that fails. */
async function cleanCompile(javac, build, on) {
  const clean = (project = '') => build.path(`../clean/${project}`);
  fs.rmSync(clean(), { recursive: true, force: true });
  const trees = {};
  for (const project of ['lib', 'app']) {
    const sources = Object.keys(sourcesFor(on)).filter((name) => name.startsWith(`${project}/`));
    const options = ['-g', '-proc:none', '-cp', clean('lib'), '-d', clean(project)];
    if ((await javac([...options, ...sources.map((name) => build.path(name))])) !== 0) return undefined;
    trees[project] = treeOf(fs, clean(project));
  }
  return trees;
}

test('after each of a seeded series of edits, the class files are those of a clean compile', {
  timeout: 600_000,
}, async () => {
  const { build, compile } = setUp();
  const javac = startJavac();
  const names = Object.keys(SWITCHES);
  const seed = Number(process.env.TREADLE_SEED ?? 1);
  const [order] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed, numRuns: 1 });
  const mixes = fc.sample(
    fc.subarray(
      names.filter((name) => !BREAKING.includes(name)),
      { minLength: 2, maxLength: 5 },
    ),
    { seed, numRuns: 8 },
  );
  // Each edit on its own, where one that breaks the build is undone again, and then several at once.
  const steps = [[], ...order.flatMap((name) => (BREAKING.includes(name) ? [[name], [name]] : [[name]])), ...mixes];

  const on = new Set();
  let partial = 0;
  for (const step of steps) {
    for (const name of step) if (!on.delete(name)) on.add(name);
    const { code, output } = await compile(on);
    const expected = await cleanCompile(javac, build, on);
    const context = `After changing ${step.map((name) => SWITCHES[name]).join(', and ')}:\n${output}`;
    expect(expected === undefined, context).toBe(BREAKING.some((name) => on.has(name)));
    expect(code, context).toBe(expected ? 0 : 1);
    for (const project of expected ? ['lib', 'app'] : [])
      expect(treeOf(fs, build.path(classesOf(project))), context).toEqual(expected[project]);
    if (/sources had to be compiled/.test(output)) partial++;
  }
  expect(partial).toBeGreaterThan(steps.length / 3);
});

test('only the affected classes are compiled, and a change outside the ABI leaves dependents alone', async () => {
  const { build, compile } = setUp();
  const stamps = () =>
    ['lib', 'app'].flatMap((project) =>
      fs
        .readdirSync(build.path(classesOf(project)), { recursive: true })
        .filter((name) => name.endsWith('.class'))
        .map((name) => [name.slice(0, -6), fs.statSync(build.path(`${classesOf(project)}/${name}`)).ctimeMs]),
    );
  const on = new Set();
  await compile(on);
  async function rewrittenBy(name) {
    const before = new Map(stamps());
    const result = await compile(on.add(name));
    return {
      ...result,
      classes: stamps()
        .filter(([file, time]) => before.get(file) !== time)
        .map(([file]) => file)
        .sort(),
    };
  }

  for (const name of ['body', 'privateMember']) {
    expect(await rewrittenBy(name)).toMatchObject({
      classes: ['lib/Base'],
      tasks: { ':app:compileJava': 'UP-TO-DATE' },
    });
  }
  expect(await rewrittenBy('privateField')).toMatchObject({
    classes: ['lib/Child'],
    tasks: { ':app:compileJava': 'UP-TO-DATE' },
  });
  expect((await rewrittenBy('constant')).classes).toEqual([
    'inside/UsesConstant',
    'lib/Base',
    'lib/Derived',
    'outside/UsesConstant',
  ]);
  expect((await rewrittenBy('packageInfo')).stdout).toContain(
    "All sources are compiled, because 'package-info.java' changed.",
  );
});

test('a change reaches a source through a jar that extends the changed class', async () => {
  const own = (members) => `public class Own { public void take(Object any) {} ${members} }`;
  const build = new Workspace({
    'build.treadle.ts': libraryScript("java.dependencies.implementation(project.files('bridge.jar'));"),
    'src/main/java/Own.java': own(''),
    'src/main/java/User.java': 'class User { void use(Bridge bridge) { bridge.take("text"); } }',
    'src/main/java/Other.java': 'class Other {}',
    'Bridge.java': 'public class Bridge extends Own {}',
  });
  build.tool('javac', ['-d', 'out', 'Bridge.java', 'src/main/java/Own.java']);
  build.tool('jar', ['cf', 'bridge.jar', '-C', 'out', 'Bridge.class']);
  await build.succeed('compileJava');

  build.write({ 'src/main/java/Other.java': 'class Other { int added; }' });
  expect((await build.succeed('compileJava --why')).stdout).toContain('1 of its 3 sources had to be compiled.');
  build.write({ 'src/main/java/Own.java': own('public void take(String text) {}') });
  expect((await build.succeed('compileJava --why')).stdout).toContain("'bridge.jar' may use a class that changed");
  expect(build.read('build/classes/java/main/User.class')).toContain('(Ljava/lang/String;)V');
});

test('a class that a second source now declares fails the compile, and a package that is left empty goes', async () => {
  const build = new Workspace({
    'build.treadle.ts': libraryScript(),
    'src/main/java/First.java': 'class First {} class Helper {}',
    'src/main/java/Second.java': 'class Second {}',
    'src/main/java/deep/down/Lonely.java': 'package deep.down; class Lonely {}',
  });
  await build.succeed('compileJava');

  build.write({ 'src/main/java/Second.java': 'class Second {} class Helper { int other; }' });
  const { stdout, output } = await build.run('compileJava --why');
  expect(stdout).toContain('All sources are compiled, because two sources declare the same class.');
  expect(output).toContain('duplicate class: Helper');

  await build.write({ 'src/main/java/Second.java': 'class Second {}' }).succeed('compileJava');
  fs.rmSync(build.path('src/main/java/deep'), { recursive: true });
  await build.succeed('compileJava');
  expect(fs.readdirSync(build.path(classesOf('.'))).sort()).toEqual(['First.class', 'Helper.class', 'Second.class']);
});
