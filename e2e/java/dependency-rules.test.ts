import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, manages, needs } from '../support/maven-repository.ts';
import { libraryScript, settings, Workspace } from '../support/workspace.ts';

const PRELUDE = `java.repositories.maven(project.context.rootDirectory + '/../repository');
  const { api, implementation } = java.dependencies;
  tasks.register('show', (task) => task.doLast(async () => console.log(...(await java.configurations.runtimeClasspath.files()).map(({ name }) => name))));`;

function declaring(root, lib = '') {
  const build = new Workspace({
    'settings.treadle.ts': settings('lib'),
    'build.treadle.ts': libraryScript(PRELUDE + root),
    'lib/build.treadle.ts': libraryScript(PRELUDE + lib),
  });
  const repository = new MavenRepository(join(build.base, 'repository'));
  for (const version of [1, 2, 3]) repository.publish(`t:core:${version}`, needs(dependency('log:api:1')));
  repository.publish('log:api:1').publish('t:web:1', needs(dependency('t:core:2')));
  repository.publish('t:bom:1', manages(dependency('t:core:1'), dependency('t:unused:1')));
  return build;
}

test.each([
  ["api('t:web:1', constraint('t:core:3'), constraint('t:unused:1'));", '', 'web-1 core-3 api-1'],
  ["api('t:web:1', constraint('t:core:1'), platform('t:bom:1'));", '', 'web-1 core-2 api-1'],
  ["api('t:web:1', platform('t:bom:1'), enforcedPlatform('t:bom:1'));", '', 'web-1 core-1 api-1'],
  [
    "api('t:web:1', 't:core:3!!'); java.configurations.implementation.force('t:core:1', 't:unused:1');",
    '',
    'web-1 core-1 api-1',
  ],
  ["api(excluding('t:web:1', 'log'));", '', 'web-1 core-2'],
  ["api(excluding('t:web:1', 'log:api'), 't:core:1');", '', 'web-1 core-2 api-1'],
  ["api('t:web:1', 'log:api:1'); java.configurations.api.exclude('*:api');", '', 'web-1 core-2'],
  ["api(excluding(':lib', 't:core'));", "implementation('t:web:1');", 'lib web-1'],
  [
    "api(':lib');",
    "implementation('t:web:1'); java.configurations.implementation.exclude('log'); java.configurations.api.force('t:core:1');",
    'lib web-1 core-2',
  ],
])('%s %s gives %s', async (root, lib, expected) => {
  const { stdout } = await declaring(root, lib).succeed('-q :show');
  expect(stdout.replaceAll('.jar', '').trim()).toBe(expected);
});

test('dependencies prints the tree, and dependencyInsight says why a version won', async () => {
  const build = declaring(
    "api(':lib', 't:core', platform('t:bom:1'), 't:lost:1', project.files('x.jar'));",
    "api('t:web:1');",
  );
  const print = async (args) => (await build.succeed(`-q ${args}`)).stdout.trimEnd();

  expect(await print(':dependencies --configuration runtimeClasspath')).toBe(`runtimeClasspath of project ':'
+--- project ':lib'
|    \\--- t:web:1
|         \\--- t:core:2
|              \\--- log:api:1
+--- t:core -> 2 (*)
+--- t:bom:1
|    \\--- t:core:1 -> 2 (c)
\\--- t:lost:1 FAILED`);
  expect((await print(':lib:dependencies')).match(/^\w+/gm)).toEqual([
    'compileClasspath',
    'runtimeClasspath',
    'testCompileClasspath',
    'testRuntimeClasspath',
  ]);

  expect(await print(':dependencyInsight --dependency core')).toBe(`t:core:2
  It is the highest of 1, 2.

t:core -> 2
\\--- compileClasspath of project ':'

t:core:1 -> 2
\\--- t:bom:1 (c)
     \\--- compileClasspath of project ':'

t:core:2
\\--- t:web:1
     \\--- project ':lib'
          \\--- compileClasspath of project ':'`);
  expect(await print(':dependencyInsight --dependency lost')).toMatch(
    /^t:lost:1\n {2}Could not find t:lost:1.\n.*not found/,
  );
  expect((await build.fail(':dependencyInsight')).stderr).toContain("Add --dependency after the task's name");
  expect((await build.fail(':dependencies --configuration runtimeClassPth')).stderr).toContain(
    "Did you mean 'runtimeClasspath'?",
  );
});

test.each([
  ["api('t:web:1'); java.configurations.api.force('t:core:1');", 'The build forces this version.'],
  ["api('t:web:1', enforcedPlatform('t:bom:1'));", 't:bom:1 asks strictly for 1.'],
  ["api('t:core', platform('t:bom:1'));", 'It is the only version asked for. It comes from a constraint of t:bom:1.'],
])('dependencyInsight explains %s', async (root, reason) => {
  expect((await declaring(root).succeed('-q :dependencyInsight --dependency t:core')).stdout).toContain(
    `t:core:1\n  ${reason}\n`,
  );
});

test('each scope reaches the class paths that it should', async () => {
  const build = declaring(`const scopes = Object.keys(java.dependencies);
    for (const scope of scopes) java.dependencies[scope](project.files(scope));
    tasks.register('paths', (task) => task.doLast(async () => {
      for (const name of ['compileClasspath', 'runtimeClasspath', 'testCompileClasspath', 'testRuntimeClasspath']) {
        console.log((await java.configurations[name].files()).map((file) => file.name).sort().join(' '));
      }
    }));`);
  expect((await build.succeed('-q :paths')).stdout.trimEnd().split('\n')).toEqual([
    'api compileOnly implementation',
    'api implementation runtimeOnly',
    'api implementation testCompileOnly testImplementation',
    'api implementation runtimeOnly testImplementation testRuntimeOnly',
  ]);
});
