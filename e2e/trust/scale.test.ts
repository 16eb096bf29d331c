import fs from 'node:fs';
import { expect, test } from 'vitest';
import { script, TREADLE, Workspace } from '../support/workspace.ts';

const FEW_HANDLES = { command: ['sh', '-c', 'ulimit -n 256 && exec "$0" "$@"', process.execPath, TREADLE] };

function fill(build, folders, filesInEach) {
  for (let folder = 0; folder < folders; folder++) {
    fs.mkdirSync(build.path(`src/${folder}`), { recursive: true });
    for (let file = 0; file < filesInEach; file++) fs.writeFileSync(build.path(`src/${folder}/${file}`), '');
  }
}

test('200,000 input files need few handles, and one change among them is found', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(`tasks.register('count', (task) => {
      const tree = project.fileTree('src');
      task.inputs.files(tree);
      task.outputs.file('build/count');
      task.doLast(async () => project.file('build/count').writeText(String((await tree.files()).length)));
    });`),
  });
  fill(build, 200, 1000);
  await build.succeed('count', FEW_HANDLES);
  expect(build.read('build/count')).toBe('200000');
  const { stdout } = await build.write({ 'src/123/456': 'new' }).succeed('count --why', FEW_HANDLES);
  expect(stdout).toContain("> Task :count\n  Input file 'src/123/456' changed.\n  It is not cached");
  build.remove('src');
});

test('a chain of 10,000 tasks needs little stack, and a cycle through it is found', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(`for (let n = 1; n <= 10000; n++) {
      tasks.register('t' + n, (task) => {
        if (n > 1) task.inputs.files(tasks.named('t' + (n - 1)));
        else if (project.providers.property('cycle').orUndefined() !== undefined) task.dependsOn('t10000');
        task.outputs.file('build/' + n);
        task.doLast(async () => project.file('build/' + n).writeText(String(n > 1 ? Number(await project.file('build/' + (n - 1)).readText()) + 1 : 1)));
      });
    }`),
  });
  expect((await build.succeed('t10000', FEW_HANDLES)).stdout).toContain('10000 actionable tasks: 10000 executed');
  expect(build.read('build/10000')).toBe('10000');
  const { code, stderr } = await build.run('t10000 -Pcycle');
  expect(code).toBe(1);
  expect(stderr).toContain('-> :t9981 -> (9980 more) -> :t10000');
});

test('archives take more than 65,535 entries', async () => {
  const build = new Workspace({
    'build.treadle.ts': script(
      "tasks.register('zip', Zip, (task) => task.from('src')); tasks.register('tar', Tar, (task) => task.from('src'));",
      "import { Tar, Zip } from '@treadle/plugin-archive';",
    ),
  });
  fill(build, 66, 1000);
  await build.succeed('zip tar', FEW_HANDLES);
  expect(build.entries('build/distributions/demo.zip')).toHaveLength(66_066);
  expect(build.tool('unzip', ['-tq', 'build/distributions/demo.zip'])).toContain('No errors detected');
  expect(build.tool('tar', ['-tf', 'build/distributions/demo.tar']).trimEnd().split('\n')).toHaveLength(66_066);
  build.remove('src');
});

test('memory does not grow with the size of a file that is hashed, packed, stored and restored', async () => {
  const size = 600 * 1024 * 1024;
  const build = new Workspace({
    'build.treadle.ts': script(
      `for (const [name, type] of Object.entries({ zip: Zip, tar: Tar })) {
        tasks.register(name, type, (task) => task.from('big').outputs.cacheIf(() => true));
      }
      tasks.register('peak', (task) => task.dependsOn('zip', 'tar').doLast(() => console.log(process.resourceUsage().maxRSS * 1024)));`,
      "import { Tar, Zip } from '@treadle/plugin-archive';",
    ),
    big: '',
  });
  fs.truncateSync(build.path('big'), size);
  for (const outcome of ['executed', 'FROM-CACHE']) {
    const { stdout, tasks } = await build.succeed('peak');
    expect(tasks[':tar']).toBe(outcome);
    expect(Number(/^\d+$/m.exec(stdout)[0])).toBeLessThan(size / 2);
    expect(build.tool('tar', ['-tvf', 'build/distributions/demo.tar'])).toContain(` ${size} `);
    build.remove('build');
  }
  fs.rmSync(build.base, { recursive: true });
});
