import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

test('both version tasks see the version that is set after the plugin', async () => {
  const { stdout } = await Workspace.example('convention-plugin').succeed(':app:printVersion :app:printVersionDynamic');
  expect(stdout).toContain('> Task :app:printVersion\nVersion: 1.0\n');
  expect(stdout).toContain('> Task :app:printVersionDynamic\nVersion: 1.0\n');
});

test('doFirst and doLast go around the action', async () => {
  const { stdout } = await Workspace.example('convention-plugin').succeed(':tool:printVersion');
  expect(stdout).toContain('> Task :tool:printVersion\nBefore the version\nVersion: 1.0\nAfter the version\n');
});

test('actions.clear() replaces the work of compileJava', async () => {
  const build = Workspace.example('convention-plugin');
  const { stdout } = await build.succeed(':app:compileJava');
  expect(stdout).toContain('> Task :app:compileJava\nCustom action: Compiling Java classes...\n');
  expect(build.exists('app/build/classes/java/main/org')).toBe(false);
});

test('a doLast on compileJava copies the output, also after a clean', async () => {
  const build = Workspace.example('convention-plugin');
  const name = 'org/example/tool/Tool.class';
  for (const args of [':tool:compileJava', 'clean :tool:compileJava']) {
    await build.succeed(args);
    expect(build.bytes(`tool/build/compiledClasses/${name}`)).toEqual(
      build.bytes(`tool/build/classes/java/main/${name}`),
    );
  }
});

test('the plugin can be applied by its id, and an edit to it is still noticed', async () => {
  const build = Workspace.example('convention-plugin').write({
    'app/build.treadle.ts': `import { defineBuild } from '@treadle/core';
      export default defineBuild((project) => {
        project.apply('my-convention-plugin');
        project.apply('report');
        project.version.set('2.0');
      });`,
  });
  const { stdout, tasks } = await build.succeed(':app:printVersion :app:generateReport :app:compileJava');
  expect(stdout).toContain('Version: 2.0');
  expect(tasks[':app:generateReport']).toBe('executed');

  build.edit(
    'buildSrc/src/my-convention-plugin.ts',
    'return app;',
    "app.tasks.compileJava.configure((t) => t.doLast(() => console.log('one'))); return app;",
  );
  await build.succeed(':app:compileJava');
  build.edit('buildSrc/src/my-convention-plugin.ts', "'one'", "'two'");
  expect((await build.succeed(':app:compileJava :app:generateReport')).tasks).toEqual({
    ':app:compileJava': 'executed',
    ':app:generateReport': 'UP-TO-DATE',
  });
});
