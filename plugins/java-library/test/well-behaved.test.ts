import { javaLibrary } from '@treadle/plugin-java-library';
import { checkTask, diskBuild } from '@treadle/testkit';
import { expect, inject, test } from 'vitest';

const SOURCE = 'src/main/java/p/A.java';
const RESOURCE = 'src/main/resources/a.txt';

const library = (more = {}) =>
  diskBuild((project) => {
    const java = project.apply(javaLibrary);
    java.release.set(project.providers.property('release').map(Number).orElse(17));
  }).write({ [SOURCE]: 'package p; /** A. */ public class A {}', [RESOURCE]: 'a', ...more });

test('compileJava is well behaved, also when it compiles only what changed', async () => {
  const other = 'src/main/java/p/B.java';
  const build = library({ [other]: 'package p; class B extends A {}' });
  expect(await checkTask(build, 'compileJava', { changes: { release: '-Prelease=11' } })).toEqual({
    inputFiles: [SOURCE, other],
  });
});

test('processResources is well behaved', async () => {
  expect(await checkTask(library(), 'processResources', { cacheable: false })).toEqual({ inputFiles: [RESOURCE] });
});

test('javadoc is up to date, cached and clean', async () => {
  expect(await checkTask(library(), 'javadoc', { files: [] })).toEqual({ inputFiles: [] });
});

test('test is well behaved, but for the durations in its results', async () => {
  const source = 'src/test/java/ATest.java';
  const testing = (code) => ({ [source]: `public class ATest { @org.junit.Test public void passes() { ${code} } }` });
  const build = diskBuild(
    (project) => project.apply(javaLibrary).dependencies.testImplementation('junit:junit:4.13.2'),
    {
      downloads: inject('scratch'),
    },
  ).write(testing(''));
  const changes = { 'the test': (copy) => copy.write(testing('System.out.println();')) };
  expect(await checkTask(build, 'test', { reproducible: false, files: [], changes })).toEqual({ inputFiles: [] });
});
