import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { hasEnded } from '../../../e2e/support/daemons.ts';
import { REPOSITORY, script } from '../../../e2e/support/workspace.ts';

/** Runs a build as a test would, in a process with a temporary folder of its own. Its task notes process ids. */
function startTests(action) {
  const base = fs.mkdtempSync(join(inject('scratch'), 'leftovers-'));
  const [temporary, pidFile] = [join(base, 'tmp'), join(base, 'pid')];
  fs.mkdirSync(temporary);
  const body = `tasks.register('t', (task) => task.doLast(() => {
    fs.writeFileSync(${JSON.stringify(pidFile)}, String(process.pid));
    return ${action};
  }));`;
  const files = { 'build.treadle.ts': script(body, "import fs from 'node:fs';") };
  const program = `import { cliBuild, diskBuild } from '@treadle/testkit';
    await diskBuild(() => {}).run('help');
    await cliBuild().write(${JSON.stringify(files)}).run('t --daemon');`;
  const tests = spawn(process.execPath, ['--input-type=module', '--eval', program], {
    cwd: REPOSITORY,
    env: { ...process.env, TMPDIR: temporary, TEMP: temporary },
    stdio: 'inherit',
  });
  onTestFinished(() => tests.kill('SIGKILL'));
  const buildPid = () => (fs.existsSync(pidFile) ? Number(fs.readFileSync(pidFile, 'utf8')) : 0);
  return { tests, buildPid, leftovers: () => fs.readdirSync(temporary) };
}

test('tests that end leave no folder and no daemon', async () => {
  const { tests, buildPid, leftovers } = startTests('undefined');
  expect(await once(tests, 'exit')).toEqual([0, null]);
  expect(leftovers()).toEqual([]);
  await hasEnded(buildPid());
});

test('nor do tests that are killed in the middle of a build', async () => {
  const { tests, buildPid, leftovers } = startTests('new Promise((done) => setTimeout(done, 120_000))');
  await expect.poll(buildPid, { timeout: 60_000 }).toBeGreaterThan(0);
  expect(leftovers()).toHaveLength(1);
  tests.kill('SIGKILL');
  await hasEnded(buildPid());
  await expect.poll(leftovers, { timeout: 20_000 }).toEqual([]);
});
