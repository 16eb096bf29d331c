import { DefaultTask } from '@treadle/core';
import { inventory } from '@treadle/plugin-base';
import { report } from '@treadle/plugin-report';
import { checkTask, memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { dataOf, escapeXml, HOSTILE, HOSTILE_AS_SHOWN, open, sectionOf } from './support.ts';

/** The test task of a language whose sources are their own results. */
class Replay extends DefaultTask {
  resultsDirectory = this.project.layout.buildDirectory.dir('results');
  environment = this.project.providers.of(() => ({ ADDED: 'only-for-the-tests' }));
  systemProperties = this.project.providers.of(() => ({ 'api.key': 'lion', mode: 'fast-mode' }));
}

function language(project) {
  project.tasks.register('test', Replay, (task) => {
    const source = project.file('tests.xml');
    task.inputs.file(source).skipWhenEmpty();
    task.outputs.dir(task.resultsDirectory);
    task.doLast(async () => {
      const text = await source.readText();
      await task.resultsDirectory.get().file('TEST.xml').writeText(text);
      if (/<failure|crash/.test(text)) throw new Error('Tests failed.');
    });
  });
  const tests = { usual: 'test', all: project.tasks.withType(Replay) };
  project.service(inventory).add({ projectPath: project.path, language: 'replay', tests });
}

const suite = (name, ...content) => `<testsuite name="${escapeXml(name)}">${content.join('')}</testsuite>`;
const passing = (name) => `<testcase name="${escapeXml(name)}" time="0.25"/>`;
const failing = (name, text) =>
  `<testcase name="${escapeXml(name)}"><failure message="${escapeXml(text)}">at ${escapeXml(text)}</failure></testcase>`;

const twoProjects = () =>
  memoryBuild({ '.': (project) => project.apply(report), a: language, b: language, none: language }).write({
    'a/tests.xml': suite('A', passing('one')),
    'b/tests.xml': suite('B', passing('two')),
  });

const summaryOf = (build) =>
  dataOf(build, 'tests').tasks.map(({ path, state, suites }) =>
    [path, state, ...suites.flatMap(({ cases }) => cases.map(({ name, status }) => `${name}:${status}`))].join(' '),
  );

test('the page follows any test task, also a failed one, and has no results of earlier builds', async () => {
  const build = twoProjects();
  await build.run('testReport --strict');
  expect(summaryOf(build)).toEqual([':a:test passed one:passed', ':b:test passed two:passed']);

  const { outcomes } = await build.write({ 'b/tests.xml': suite('B', failing('two', 'no')) }).runAndFail(':b:test');
  expect(outcomes).toEqual({ ':b:test': 'failed', ':writeTestReport': 'executed' });
  expect(summaryOf(build)).toEqual([':a:test not-run', ':b:test failed two:failed', ':none:test not-run']);

  await build.runAndFail('testReport --continue');
  expect(summaryOf(build)).toEqual([':a:test passed one:passed', ':b:test failed two:failed']);
});

test('a report in a project covers only what is at and below it', async () => {
  const scripts = { '.': () => {}, a: (project) => project.apply(report), 'a/inner': language, ab: language };
  const { outcomes } = await memoryBuild(scripts).run('testReport');
  expect(Object.keys(outcomes).sort()).toEqual([':a:inner:test', ':a:testReport', ':a:writeTestReport']);
});

test('writeTestReport is well behaved', async () => {
  const changes = { 'a test': (copy) => copy.write({ 'a/tests.xml': suite('A', passing('other')) }) };
  expect(await checkTask(twoProjects(), 'writeTestReport testReport', { changes })).toEqual({
    inputFiles: ['a/tests.xml', 'b/tests.xml'],
  });
});

test('variables, credentials and the place of the checkout stay out', async () => {
  const build = twoProjects();
  const environment = {
    PLAIN: 'some-value.1',
    DB_PASSWORD: 'tiger',
    LONGER: 'some-value.12',
    USER: 'runner',
    PEM: 'line-1\nline-2',
  };
  const text = `some-value.12 tiger only-for-the-tests runner line-1line-2 lion fast-mode https://me:p@ss@host/x?a=1&access_token=abc ${build.path('a/A.ts')}`;
  const printed = `<system-out>\u001b[31m${escapeXml(text)}\\u001b[0m</system-out>`;
  build.write({ 'a/tests.xml': suite('A', failing('with some-value.1', text), printed) });
  await build.runAndFail(':a:test', { environment });

  const clean =
    '${LONGER} ${DB_PASSWORD} ${ADDED} runner ${PEM}${PEM} ${api.key} fast-mode https://***@host/x?a=1&access_token=*** a/A.ts';
  expect(dataOf(build, 'tests').tasks[0].suites).toMatchObject([
    { stdout: clean, cases: [{ name: 'with ${PLAIN}', message: clean, trace: `at ${clean}` }] },
  ]);
});

test('markup and control characters stay text, and a crash does not pass for a success', async () => {
  const printed = `<system-out>${escapeXml(HOSTILE)}${'.'.repeat(300_000)}end</system-out>`;
  const build = twoProjects().write({
    'a/tests.xml': `<testsuites>${suite('A', passing('one'))}<testsuite name="crash`,
    'b/tests.xml': `\uFEFF${suite(HOSTILE, passing('fine'), failing(HOSTILE, HOSTILE), printed)}`,
    'none/tests.xml': `<!-- crash -->${suite('C', passing('three'))}`,
  });
  await build.runAndFail('testReport --continue');

  const page = await open(build, 'tests');
  await page.getByText('Standard output of the suite').click();
  await page.getByText('characters are left out here').waitFor();
  const failures = await sectionOf(page, 'Failures');
  expect(failures).toContain('a/build/results/TEST.xml is not well-formed XML');
  expect(failures).toMatch(/:none:test\s+It failed, though no test in its results did/);
  // The suite, the test, its message, its trace and the output.
  expect(failures.split(HOSTILE_AS_SHOWN)).toHaveLength(6);
  expect(failures).toMatch(/\.end$/);
  expect(await page.locator('img').count()).toBe(0);
});
