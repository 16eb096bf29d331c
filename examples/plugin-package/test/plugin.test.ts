import { checkTask, cliBuild, diskBuild, memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { javaConventions } from '../src/index.ts';

test('buildInfo writes the version and the vendor', async () => {
  const build = memoryBuild((project) => {
    project.apply(javaConventions).vendor.set('Acme');
    project.version.set('2.0');
  });
  const result = await build.run('buildInfo');
  expect(result.task('buildInfo')).toMatchObject({ outcome: 'executed', output: '2.0 by Acme\n' });
  expect(build.read('build/generated/build-info/build-info.json')).toBe('{"version":"2.0","vendor":"Acme"}');
});

test('buildInfo is well behaved', async () => {
  const build = memoryBuild((project) => {
    project.apply(javaConventions).vendor.set(project.providers.property('vendor').orElse('Acme'));
    project.version.set(project.providers.property('version').orElse('1.0'));
  });
  await checkTask(build, 'buildInfo', { changes: { version: '-Pversion=2.0', vendor: '-Pvendor=Other' } });
});

test('a warning fails the compilation', async () => {
  const build = diskBuild((project) => project.apply(javaConventions));
  build.write({ 'src/main/java/Raw.java': 'class Raw { java.util.List names; }' });
  const result = await build.runAndFail('compileJava');
  expect(result.task('compileJava').output).toContain('found raw type');
});

test('the sample builds with the compiled package', async () => {
  const build = cliBuild({ from: 'sample', packages: ['.'] });
  await build.run('assemble');
  expect(build.list('build/libs')).toEqual(['sample-1.0-sources.jar', 'sample-1.0.jar']);
});
