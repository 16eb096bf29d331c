import fs from 'node:fs';
import { expect, test } from 'vitest';
import { onDisk } from '../../../e2e/support/on-disk.ts';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

const reading = ({ tasks }) => tasks.register('t', (task) => task.doLast(() => {}).inputs.dir('src'));

test('tasks that register tasks without end are refused', async () => {
  const { problem } = await new MemoryBuild(({ tasks }) => {
    const register = (n) => tasks.register(`t${n}`, (task) => task.dependsOn(register(n + 1)));
    register(0);
  }).run('t0');
  expect(problem.message).toBe("The build needs more than 100,000 tasks, which is the limit. The last was ':t100000'.");
});

test('a tree past the limit is refused before anything in it is read', async () => {
  const memory = new MemoryBuild(() => {}).write({ 'src/file': '' }).fs;
  const file = memory.lstatSync('/project/src/file');
  const crowded = {
    ...memory,
    readdirSync: (path) =>
      path === '/project/src' ? Array.from({ length: 500_001 }, (_, index) => `n${index}`) : memory.readdirSync(path),
    lstatSync: (path, options) => (path.startsWith('/project/src/') ? file : memory.lstatSync(path, options)),
  };
  const { problem } = await new MemoryBuild(reading, { fs: crowded }).run('t');
  expect(problem.message).toBe(
    "'/project/src' holds more than 500,000 files and folders, which is the limit for one tree.",
  );
});

test('a file whose name is not UTF-8 is reported, not passed over', async () => {
  const build = onDisk(reading).write({ 'src/fine': '' });
  fs.writeFileSync(Buffer.concat([Buffer.from(build.path('src/caf')), Buffer.from([0xe9])]), '');
  expect((await build.run('t')).problem.message).toContain("src/caf\uFFFD' is not valid UTF-8");
});
