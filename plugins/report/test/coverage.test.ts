import { javaLibrary } from '@treadle/plugin-java-library';
import { report } from '@treadle/plugin-report';
import { checkTask, diskBuild, memoryBuild } from '@treadle/testkit';
import { expect, inject, test } from 'vitest';
import { parseXml } from '../../../e2e/support/xml.ts';
import { dataOf } from './support.ts';

const SIGN = `public class Sign {
  static int of(int number) {
    if (number < 0)
      return -1;
    return 1;
  }
}`;

function withMinimum(project) {
  const handles = project.apply(report);
  for (const kind of ['Lines', 'Branches'])
    handles.coverage[`minimum${kind}`].set(project.providers.property(kind.toLowerCase()).map(Number));
  return handles;
}

test('JaCoCo measures all projects, also with classes of one name, and a minimum fails check', async () => {
  const build = diskBuild(
    {
      '.': (project) => withMinimum(project).coverage.excludes.add('Left*'),
      one(project) {
        project.apply(javaLibrary).dependencies.testImplementation('junit:junit:4.13.2');
        project.apply(report);
      },
      two: (project) => project.apply(javaLibrary),
    },
    { downloads: inject('scratch'), settings: { name: 'a <b> & "c"' } },
  ).write({
    'one/src/main/java/Sign.java': SIGN,
    'one/src/main/java/LeftOut.java': 'class LeftOut {}',
    'one/src/test/java/SignTest.java': 'public class SignTest { @org.junit.Test public void one() { Sign.of(1); } }',
    'two/src/main/java/Sign.java': 'class Sign {}',
  });
  expect((await build.runAndFail(':check -Plines=0.8 -Pbranches=0.5 --strict')).problems).toMatchObject([
    {
      code: 'low-coverage',
      message: 'The tests cover 40% of the lines (2 of 5), but the minimum is 80%.',
      hint: expect.stringMatching(/file:.*coverage\/index\.html$/),
    },
  ]);

  const xml = parseXml(build.read('build/reports/coverage/jacoco.xml'));
  expect(xml.name).toBe('a <b> & "c"');
  expect(xml.children.filter(({ tag }) => tag !== 'counter').map(({ name }) => name)).toEqual([':one', ':two']);
  expect(xml.children.find(({ type }) => type === 'LINE')).toMatchObject({ covered: '2', missed: '3' });
  const [one, two] = dataOf(build, 'coverage').files;
  expect(one).toMatchObject({ project: ':one', source: SIGN });
  expect(one.lines.map(String)).toEqual(['1,missed,0,0', '3,partly,1,2', '4,missed,0,0', '5,covered,0,0']);
  expect(two).toMatchObject({ project: ':two', source: 'class Sign {}' });

  expect((await build.run(':check -Plines=0.8 -x test')).task('coverageCheck').outcome).toBe('skipped');
  expect((await build.run('clean :check -Plines=0.4')).outcomes).toMatchObject({
    ':one:test': 'from-cache',
    ':coverageReport': 'from-cache',
    ':coverageCheck': 'executed',
  });
  expect(Object.keys((await build.run(':check')).outcomes)).toEqual([':check']);
  expect((await build.runAndFail(':check -Plines=80')).problems[0].hint).toBe('Write 0.8 for 80%.');

  await checkTask(build, ':coverageReport', { files: [] });
});

test('without Java, the plugin adds nothing to a build but generateReport', async () => {
  const build = memoryBuild(withMinimum);
  expect(Object.keys((await build.run('build --max-workers 1')).outcomes)).toEqual([
    ':assemble',
    ':check',
    ':generateReport',
    ':build',
  ]);
  expect((await build.run('check -Plines=1')).task('coverageReport').outcome).toBe('skipped');
});
