import fs from 'node:fs';
import { expect, test } from 'vitest';
import { READER, startNginx, WRITER } from '../cache/nginx.ts';
import { treeOf } from '../support/on-disk.ts';
import { Workspace } from '../support/workspace.ts';

test('the shop builds under its lock files and runs, and another checkout gets it all from a remote cache', async () => {
  const nginx = await startNginx();
  const cache = {
    TREADLE_CACHE_URL: nginx.url,
    TREADLE_CACHE_CA_FILE: nginx.caFile,
    TREADLE_CACHE_SIGNING_KEY: 'shared',
  };
  const build = Workspace.example('multi-project');
  const { tasks } = await build.succeed('build fatJar --strict', {
    env: { ...cache, ...WRITER, TREADLE_CACHE_PUSH: 'true' },
  });
  expect(tasks[':libs:receipts:test']).toBe('executed');
  expect(build.tool('java', ['-jar', 'app/build/libs/app-1.0-all.jar'])).toBe('{"item":"thread","quantity":3}\n');

  const other = Workspace.example('multi-project', { name: 'another checkout', sharedDownloads: false });
  const second = await other.succeed('build fatJar --why --no-daemon', { env: { ...cache, ...READER } });
  const labelled = (label) =>
    Object.keys(second.tasks)
      .filter((task) => second.tasks[task] === label)
      .sort();
  expect(labelled('FROM-CACHE')).toEqual([
    ':app:compileJava',
    ':app:fatJar',
    ':app:jar',
    ':libs:model:compileJava',
    ':libs:model:jar',
    ':libs:receipts:compileJava',
    ':libs:receipts:compileTestJava',
    ':libs:receipts:jar',
    ':libs:receipts:test',
  ]);
  expect(second.stdout.match(/Its outputs were in the remote build cache/g)).toHaveLength(nginx.entries().length);
  expect(second.output).not.toMatch(/has (no|an) entry|remote build cache (at|was not)/);
  for (const folder of ['app/build', 'libs/model/build', 'libs/receipts/build']) {
    const [ours, theirs] = [build, other].map((checkout) => treeOf(fs, checkout.path(folder)));
    expect(Object.keys(theirs)).toEqual(Object.keys(ours));
    expect(Object.keys(ours).filter((name) => ours[name] !== theirs[name])).toEqual([]);
  }

  const { stderr } = await build.edit('libs.versions.toml', 'gson:2.11.0', 'gson:2.10.1').fail('build');
  expect(stderr).toContain('com.google.code.gson:gson:2.10.1 is not locked.');
});
