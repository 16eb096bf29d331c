import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

const SCRIPT = 'app/build.treadle.ts';
const APP = 'app/src/main/java/gradle/project/app/App.java';
const TEST = 'app/src/test/java/gradle/project/app/AppTest.java';
const example = () => Workspace.example('gradle-project');

test('a compile error', async () => {
  const build = example().edit(APP, 'greeting(names)', 'greting(names)');
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: build.root };
  const { stdout, stderr, tasks } = await build.fail('build', { env });
  expect(stdout.match(/^::.*?%0A/gm)).toEqual([
    `::error file=${APP},line=13,col=24,title=Task %3Aapp%3AcompileJava::cannot find symbol%0A`,
  ]);
  expect(tasks[':app:compileJava']).toBe('FAILED');
  expect(stderr).toContain("FAILURE: Task ':app:compileJava' failed.\nCompilation failed: cannot find symbol");
  expect(stderr).toContain(
    `at ${APP}:13:24\n    13 | System.out.println(greting(names));\n       |                    ^\n`,
  );
  expect(stderr).toMatch(/\nBUILD FAILED in \w+\n$/);
});

test('a failing test', async () => {
  const build = example().edit(TEST, '"Hello World!"', '"Goodbye"');
  const { stderr } = await build.fail('test');
  expect(stderr).toContain('1 of 2 tests failed.\n  AppTest > greetsTheWorld() FAILED');
  expect(stderr).toContain('expected: <Goodbye> but was: <Hello World!>');
  expect(stderr).toContain(`at ${TEST}:10\n`);
  expect(build.read('app/build/test-results/test/TEST-gradle.project.app.AppTest.xml')).toContain('failures="1"');
  expect((await build.fail('test')).tasks[':app:test']).toBe('FAILED');
});

test('an unknown task', async () => {
  const { stderr } = await example().fail('packgeApp', { code: 2 });
  expect(stderr).toContain("Task 'packgeApp' was not found in root project 'gradle-project' or its subprojects.");
  expect(stderr).toContain("Did you mean 'packageApp'?");
});

test('an unknown task in a script', async () => {
  const { stderr } = await example().edit(SCRIPT, 'dependsOn(packageApp)', "dependsOn('pakageApp')").fail('build');
  expect(stderr).toContain("Task ':app:build' refers to 'pakageApp', but project ':app' has no such task.");
  expect(stderr).toContain(`at ${SCRIPT}:20:`);
  expect(stderr).toContain("Did you mean 'packageApp'?");
});

test('a cycle', async () => {
  const { stderr } = await example()
    .edit(SCRIPT, 'app.tasks.build.configure', 'app.tasks.jar.configure')
    .fail('packageApp');
  expect(stderr).toContain('cycle: :app:packageApp -> :app:jar -> :app:packageApp');
  expect(stderr).toContain(
    `':app:packageApp' depends on ':app:jar' through its input 'source 2'.\n    at ${SCRIPT}:14:`,
  );
  expect(stderr).toContain(`':app:jar' depends on ':app:packageApp'.\n    at ${SCRIPT}:20:`);
});

test('an unset required property', async () => {
  const build = Workspace.example('custom-tasks').edit(SCRIPT, "task.sourceDirectory.set('src/main');", '');
  const { stderr } = await build.fail('generateReport');
  expect(stderr).toContain("Property 'sourceDirectory' of task ':app:generateReport' has no value.");
  expect(stderr).toContain(`at ${SCRIPT}:11:`);
  expect(stderr).toContain('task.sourceDirectory.set(…)');
});

test('an unset main class', async () => {
  const { stderr } = await example().edit(SCRIPT, "app.mainClass.set('gradle.project.app.App');", '').fail('run');
  expect(stderr).toContain("It comes from the application's mainClass, which is not set.");
  expect(stderr).toContain(`at ${SCRIPT}:7:`);
});

test('a missing dependency', async () => {
  const { stderr } = await example().edit(SCRIPT, '32.1.2-jre', '0.0.0-none').fail('jar');
  expect(stderr).toContain('Could not find com.google.guava:guava:0.0.0-none.\n  central: not found\n');
  expect(stderr).toContain("Needed by: compileClasspath of project ':app'");
  expect(stderr).toContain(`at ${SCRIPT}:9:`);
});

test('a missing JDK', async () => {
  const build = example();
  const none = await build.fail('jar', { env: { JAVA_HOME: '', PATH: build.base } });
  expect(none.stderr).toContain("No JDK was found: JAVA_HOME is not set, and there is no 'java' on the PATH.");
  expect(none.stderr).toContain(`at ${SCRIPT}:7:`);
  expect(none.stderr).toContain('Install a JDK 17 or later');

  const home = join(build.base, 'jre');
  const message = async () => (await build.fail('jar', { env: { JAVA_HOME: home } })).stderr;
  expect(await message()).toContain(`JAVA_HOME is '${home}', which does not exist.`);
  build.write({ '../jre/bin/java': '', '../jre/release': 'JAVA_VERSION="1.7.0_402"' });
  expect(await message()).toContain('is not a JDK: it has no compiler.');
  fs.writeFileSync(join(home, 'bin/javac'), '');
  expect(await message()).toContain('is version 1.7.0_402.');

  await build.succeed('tasks', { env: { JAVA_HOME: home } });
});

test('an error in a script', async () => {
  const build = example().edit(SCRIPT, 'app.mainClass.set', 'app.mainKlass.set');
  const { stderr } = await build.fail('build');
  expect(stderr).toContain("TypeError: Cannot read properties of undefined (reading 'set')");
  expect(stderr).toContain(`at ${SCRIPT}:8:17\n    8 | app.mainKlass.set(`);

  const withStack = await build.run('build -s');
  expect(withStack.stderr).toContain(`${build.path(SCRIPT)}:8:17`);
  expect(withStack.stderr).toContain('default-project.js');
});

test('a syntax error in a script', async () => {
  const { stderr } = await example().edit(SCRIPT, 'const app =', 'const app = =').fail('build');
  expect(stderr).toContain(`Syntax error: Unexpected "="\n  at ${SCRIPT}:7:15`);
});
