// Runs the JUnit tests of the Java sources, and reports each as a test of its own.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseXml } from '../../../e2e/support/xml.ts';

const SOURCES = join(import.meta.dirname, '../java');

/** Maven works on a copy, since other tests build and use the original meanwhile. */
async function runMaven() {
  const copy = fs.mkdtempSync(join(tmpdir(), 'treadle-junit-'));
  try {
    fs.cpSync(SOURCES, copy, { recursive: true, filter: (path) => basename(path) !== 'target' });
    const args = ['--batch-mode', '--quiet', '-Ptests', '-Dmaven.test.failure.ignore', 'test'];
    // On Windows Maven is a batch file, which only a shell can start.
    const options = { cwd: copy, shell: process.platform === 'win32', timeout: 900_000, maxBuffer: Infinity };
    const trouble = await new Promise((resolve) =>
      execFile('mvn', args, options, (error, stdout) => resolve(error ? `${error.message}\n${stdout}` : '')),
    );
    const reports = filesIn(copy).filter((path) => /^TEST-.*\.xml$/.test(basename(path)));
    return { trouble, suites: reports.map((path) => parseXml(fs.readFileSync(join(copy, path), 'utf8'))) };
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

const filesIn = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const casesOf = (suite) => suite.children.filter(({ tag }) => tag === 'testcase');
const { trouble, suites } = await runMaven();

test('the Java tests compile without a warning, and each of their classes has results', () => {
  expect(trouble).toBe('');
  const written = filesIn(SOURCES).flatMap((path) => /src.test.java.(.*Test)\.java$/.exec(path)?.[1] ?? []);
  const run = suites.filter((suite) => casesOf(suite).length > 0).map(({ name }) => name);
  expect(run).not.toEqual([]);
  expect(run.sort()).toEqual(written.map((path) => path.replace(/[/\\]/g, '.')).sort());
});

for (const suite of suites) {
  describe(suite.name, () => {
    for (const { name, children } of casesOf(suite)) {
      test(name, () => {
        // A failure, an error or a skip.
        const problem = children.find(({ tag }) => !tag.startsWith('system-'));
        expect(problem?.tag ?? 'passed', problem?.text || problem?.message).toBe('passed');
      });
    }
  });
}
