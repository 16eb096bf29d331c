import { Copy } from '@treadle/plugin-base';
import { diskBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';

const replacing = (values) =>
  diskBuild((project) =>
    project.tasks.register('t', Copy, (task) => task.from('in').into('out').replace(values(project))),
  );

test('replace takes the longest token, reads no value again, and leaves all other bytes', async () => {
  const build = replacing(() => ({ '${a}': '$& ${b}', '\\${a}': '${a}', '${b}': 'é', '@': 1, '@n@': 2 }));
  const noText = Buffer.from([0xff, 0xe9, 0, 13]);
  await build.write({ 'in/a': Buffer.concat([noText, Buffer.from('${a} \\${a} ${b} ${c} @n@ @')]) }).run('t');
  expect(Buffer.from(build.readBytes('out/a'))).toEqual(
    Buffer.concat([noText, Buffer.from('$& ${b} ${a} é ${c} 2 1')]),
  );
});

test('replace finds tokens across the chunks of a large file, and a new value runs the task again', async () => {
  const build = replacing((project) => ({ '@value@': project.providers.property('v') }));
  build.write({ 'in/a': '@value@'.repeat(50_000) });
  for (const value of ['x', 'y']) {
    await build.run(['t', `-Pv=${value}`]);
    expect(build.read('out/a')).toBe(value.repeat(50_000));
  }
});
