import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

test('the shop builds under its lock files, and runs', async () => {
  const build = Workspace.example('multi-project');
  const { tasks } = await build.succeed('build fatJar --strict');
  expect(tasks[':libs:receipts:test']).toBe('executed');
  expect(build.tool('java', ['-jar', 'app/build/libs/app-1.0-all.jar'])).toBe('{"item":"thread","quantity":3}\n');

  const { stderr } = await build.edit('libs.versions.toml', 'gson:2.11.0', 'gson:2.10.1').fail('build');
  expect(stderr).toContain('com.google.code.gson:gson:2.10.1 is not locked.');
});
