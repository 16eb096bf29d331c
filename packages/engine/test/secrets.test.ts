import { expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

test('a secret belongs to the build that has read it, even while another runs in the same process', async () => {
  let hasRead = () => {};
  const secretIsRead = new Promise((resolve) => (hasRead = resolve));
  const warning = (before) => (project) =>
    project.tasks.register('warn', (task) => {
      task.outputs.file('build/out.txt');
      task.outputs.cacheIf(() => true);
      task.doLast(async () => {
        await before(project);
        task.logger.warn('Mind open-sesame.');
        await project.file('build/out.txt').writeText('');
      });
    });
  const reader = new MemoryBuild(
    warning(({ providers }) =>
      hasRead(
        providers
          .of(() => 'open-sesame')
          .secret()
          .get(),
      ),
    ),
  );
  const other = new MemoryBuild(warning(() => secretIsRead));

  const records = await Promise.all([reader.run('warn'), other.run('warn')]);
  expect(records.map((record) => record.reasons[':warn'].join().includes('holds a secret'))).toEqual([true, false]);
});
