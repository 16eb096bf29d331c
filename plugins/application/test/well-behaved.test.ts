import { application } from '@treadle/plugin-application';
import { checkTask, diskBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';

const RESOURCE = 'src/main/resources/a.txt';

test.each([
  ['startScripts', []],
  ['installDist', [RESOURCE]],
  ['distZip', [RESOURCE]],
  ['distTar', [RESOURCE]],
])('%s is well behaved', async (task, inputFiles) => {
  const build = diskBuild((project) =>
    project.apply(application).mainClass.set(project.providers.property('main').orElse('One')),
  ).write({ [RESOURCE]: 'a' });
  const changes = { 'main class': '-Pmain=Two' };
  expect(await checkTask(build, task, { cacheable: false, changes })).toEqual({ inputFiles });
});
