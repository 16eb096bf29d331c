import fs from 'node:fs';
import { expect, test } from 'vitest';
import { isRunning } from '../support/processes.ts';
import { watchJdk } from '../support/watched-jdk.ts';
import { Workspace } from '../support/workspace.ts';
import { parseXml } from '../support/xml.ts';

const ZIP = 'app/build/dist/myApplication.zip';
const timeless = (text) => text.replace(/ in [\dhms ]+$/m, ' in 1s');

test('packages, builds, and then has nothing to do', async () => {
  const build = Workspace.example('gradle-project', { sharedDownloads: false });
  const jdk = watchJdk(build);

  const first = await build.succeed(':app:packageApp --max-workers 1');
  expect(timeless(first.output)).toBe(`> Task :app:compileJava
> Task :app:processResources NO-SOURCE
> Task :app:classes
> Task :app:jar
> Task :app:packageApp

BUILD SUCCESSFUL in 1s
3 actionable tasks: 3 executed
`);
  // One downloads, and one compiles.
  expect(jdk.started()).toHaveLength(2);
  expect(build.entries(ZIP)).toEqual([
    'run.sh',
    'libs/',
    'libs/app.jar',
    'libs/guava-32.1.2-jre.jar',
    'libs/failureaccess-1.0.1.jar',
    'libs/listenablefuture-9999.0-empty-to-avoid-conflict-with-guava.jar',
    'libs/jsr305-3.0.2.jar',
    'libs/checker-qual-3.33.0.jar',
    'libs/error_prone_annotations-2.18.0.jar',
  ]);
  build.tool('unzip', [ZIP, '-d', '../unzipped']);
  expect(fs.statSync(build.path('../unzipped/libs/guava-32.1.2-jre.jar')).size).toBe(3_041_591);
  expect(build.tool('sh', ['run.sh'], { cwd: '../unzipped' })).toBe('Hello World!\n');

  const firstZip = build.bytes(ZIP);
  build.remove(ZIP);
  const second = await build.succeed(':app:build --max-workers 1 --no-build-cache');
  expect(timeless(second.output)).toBe(`> Task :app:compileJava UP-TO-DATE
> Task :app:processResources NO-SOURCE
> Task :app:classes UP-TO-DATE
> Task :app:jar UP-TO-DATE
> Task :app:startScripts
> Task :app:distTar
> Task :app:distZip
> Task :app:assemble
> Task :app:compileTestJava
> Task :app:processTestResources NO-SOURCE
> Task :app:testClasses
> Task :app:test
> Task :app:check
> Task :app:packageApp
> Task :app:build

BUILD SUCCESSFUL in 1s
8 actionable tasks: 6 executed, 2 up-to-date
`);
  expect(build.bytes(ZIP).equals(firstZip)).toBe(true);
  const results = parseXml(build.read('app/build/test-results/test/TEST-gradle.project.app.AppTest.xml'));
  expect(results).toMatchObject({ tests: '2', failures: '0' });

  const startedSoFar = jdk.started();
  const third = await build.succeed(':app:build --max-workers 1');
  expect(third.stdout).toMatch(/^8 actionable tasks: 8 up-to-date\n$/m);
  expect(jdk.started()).toEqual(startedSoFar);
  expect(startedSoFar.filter(isRunning), 'the compiler stays warm').toEqual([startedSoFar[1]]);

  const offline = await build.succeed('clean build --offline --no-build-cache --strict');
  expect(offline.stdout).toContain('9 actionable tasks: 9 executed');
  expect(build.bytes(ZIP).equals(firstZip)).toBe(true);
});

test('a second checkout takes its results from the cache, without a JVM, and gets the same bytes', async () => {
  const [one, two] = [Workspace.example('gradle-project'), Workspace.example('gradle-project')];
  two.home = one.home;
  await one.succeed('build');
  const jdk = watchJdk(two);

  const { tasks } = await two.succeed('build', { env: { TZ: 'Pacific/Auckland' } });
  for (const name of ['compileJava', 'jar', 'compileTestJava', 'test'])
    expect(tasks[`:app:${name}`]).toBe('FROM-CACHE');
  expect(jdk.started()).toEqual([]);
  for (const archive of [ZIP, 'app/build/distributions/app.zip', 'app/build/distributions/app.tar']) {
    expect(two.bytes(archive).equals(one.bytes(archive)), archive).toBe(true);
  }
});

test('runs the application with arguments', async () => {
  const { output } = await Workspace.example('gradle-project').succeed(['-q', 'run', '--args', "Ada 'Alan M.' -q"]);
  expect(output).toBe('Hello Ada and Alan M. and -q!\n');
});
