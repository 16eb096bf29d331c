import fs from 'node:fs';
import { report } from '@treadle/plugin-report';
import { checkTask, memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';

const REPORT = 'build/reports/directoryReport.txt';

test('build reports on src/main, for as long as there is one', async () => {
  const build = memoryBuild((project) => project.apply(report)).write({
    'src/main/a': '12',
    'src/main/java/p/B.java': '345',
  });
  const outcome = async () => (await build.run('build --strict')).outcomes[':generateReport'];
  expect(await outcome()).toBe('executed');
  expect(build.read(REPORT)).toBe(`Report for directory: src/main
------------------------------
Number of files: 1
Number of subdirectories: 1
Files at any depth: 2
Total size in bytes: 5
`);
  expect(await outcome()).toBe('up-to-date');
  await build.run('clean');
  expect(await outcome()).toBe('from-cache');
  build.remove('src');
  expect(await outcome()).toBe('no-source');
  expect(build.exists(REPORT)).toBe(false);
});

test('generateReport is well behaved', async () => {
  const build = memoryBuild((project) => project.apply(report)).write({ 'src/main/a': '', 'src/test/b': '' });
  const changes = { 'a new file': (copy) => copy.write({ 'src/main/c': '' }) };
  expect(await checkTask(build, 'generateReport', { changes })).toEqual({ inputFiles: ['src/main/a'] });
});

test("the plugin loads no language's plugin", () => {
  const dist = new URL('../dist/', import.meta.url);
  const code = fs
    .readdirSync(dist, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => fs.readFileSync(new URL(name, dist), 'utf8'));
  expect(new Set(code.join().match(/@treadle\/[\w-]+/g))).toEqual(new Set(['@treadle/core', '@treadle/plugin-base']));
});
