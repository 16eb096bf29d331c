import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

const REPORT = 'app/build/reports/directoryReport.txt';

test('a task type from buildSrc runs in its place, and again only when something changed', async () => {
  const build = Workspace.example('custom-tasks');
  const outcome = async () => (await build.succeed('build')).tasks[':app:generateReport'];

  const first = await build.succeed('build --max-workers 1');
  expect(Object.keys(first.tasks).slice(-4)).toEqual([
    ':app:check',
    ':app:generateReport',
    ':app:packageApp',
    ':app:build',
  ]);
  expect(first.stdout).toContain(`> Task :app:generateReport\nReport generated at: ${build.path(REPORT)}\n`);
  expect(build.read(REPORT).split('\n')).toEqual([
    `Report for directory: ${build.path('app/src/main')}`,
    '------------------------------',
    'Number of files: 0',
    'Number of subdirectories: 1',
  ]);
  expect(await outcome()).toBe('UP-TO-DATE');

  build.write({ 'app/src/main/notes.txt': 'new' });
  expect(await outcome()).toBe('executed');
  expect(build.read(REPORT)).toContain('Number of files: 1');

  build.edit('buildSrc/src/generate-report-task.ts', 'Number of files', 'Files');
  const edited = await build.succeed('build --why');
  expect(edited.stdout).toContain(
    "> Task :app:generateReport\n  The code in 'buildSrc/src/generate-report-task.ts' changed.",
  );
  expect(edited.tasks[':app:compileJava']).toBe('UP-TO-DATE');
  expect(build.read(REPORT)).toContain('Files: 1');

  build.edit('app/build.treadle.ts', 'Counts the entries', 'Counts all entries');
  expect((await build.succeed('build')).stdout).toContain('7 actionable tasks: 7 up-to-date');
});
