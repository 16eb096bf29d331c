import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { script, Workspace } from '../support/workspace.ts';

const WEB_TESTS = `import { equal } from 'node:assert/strict';
import { describe, test } from 'node:test';
describe('basket', () => {
  test('adds "<b>" & up', () => equal(1 + 1, 3));
  test('is saved', { skip: true }, () => {});
});`;

test('the pages of a Java and TypeScript build with a failed test can be searched, by keyboard alone', async () => {
  const build = Workspace.example('multi-project')
    .edit('settings.treadle.ts', "'app'", "'app', 'web'")
    .write({
      'build.treadle.ts': script("project.apply('report');"),
      'web/build.treadle.ts': script("project.apply('typescript');"),
      'web/package.json': '{ "name": "web", "type": "module" }',
      'web/test/basket.test.js': WEB_TESTS,
    });
  const { code, output, tasks } = await build.run('testReport coverageReport dependencyReport --continue --no-daemon');
  expect([code, tasks[':web:test'], tasks[':writeTestReport']], output).toEqual([1, 'FAILED', 'executed']);
  // The example's lock files are older than the plugin.
  expect(output).toContain('does not cover jacocoAgent');

  async function search(name, query, options) {
    const page = await openPage(build.path(`build/reports/${name}/index.html`), options);
    const before = await page.locator('body').innerText();
    await page.keyboard.press('/');
    await page.keyboard.type(query);
    return { page, before, found: await page.getByRole('status').innerText(), after: await page.innerText('main') };
  }

  const tests = await search('tests', 'internalnote');
  expect(tests.before).toMatch(/1 of 3 tests failed.*Failures\s+basket › adds "<b>" & up.*2 !== 3.*ReceiptsTest/s);
  expect(tests.found).toBe('1 test');
  expect(tests.after).toMatch(/leavesTheInternalNoteOut\(\)\s+passed/);
  expect(tests.after).not.toContain('basket');

  const coverage = await search('coverage', 'shop.app', { colorScheme: 'dark' });
  expect(coverage.before).toMatch(/Order\.java\s+1\/1 lines\s+100%/);
  expect(coverage.found).toBe('1 file');
  expect(await coverage.page.locator('.source .missed').allInnerTexts()).toContainEqual(
    expect.stringContaining('println'),
  );
  expect(build.read('build/reports/coverage/jacoco.xml')).toContain('<class name="shop/receipts/Receipts"');

  const { page, found, after } = await search('dependencies', 'opentest4j');
  expect(found).toBe('1 library');
  expect(after).toMatch(/testRuntimeClasspath.*junit-jupiter-api.*org\.opentest4j:opentest4j \S+\s+Apache-2\.0/s);
  expect(after).not.toContain('gson');
  // Past the checkbox and the one licence, to the first project.
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await page.locator('details.card').first().getAttribute('open')).toBeNull();
});
