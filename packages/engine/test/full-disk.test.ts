import { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { treeOf } from '../../../e2e/support/on-disk.ts';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

/** Lets `waiting.left` more writes through. The one that fills the disk leaves half a file. */
function filling(fs, waiting, code) {
  const refuse = (path) => Object.assign(new Error(`${code}: cannot write '${path}'`), { code });
  const guarded =
    (name) =>
    (path, ...rest) => {
      if (waiting.left-- > 0 || (name === 'mkdirSync' && fs.existsSync(path))) return fs[name](path, ...rest);
      if (name === 'writeFileSync') fs.writeFileSync(path, rest[0].slice(0, rest[0].length / 2));
      if (name === 'createWriteStream') return new Writable({ write: (_chunk, _encoding, done) => done(refuse(path)) });
      throw refuse(path);
    };
  return {
    ...fs,
    ...Object.fromEntries(
      ['writeFileSync', 'mkdirSync', 'renameSync', 'createWriteStream'].map((name) => [name, guarded(name)]),
    ),
  };
}

function script(project) {
  let source = 'src';
  for (const name of ['first', 'second']) {
    const input = project.files(source);
    source = project.tasks.register(name, (task) => {
      task.inputs.files(input);
      task.outputs.dir(`build/${name}`);
      task.outputs.cacheIf(() => true);
      task.doLast(async () => {
        for (const file of await input.matching({}).files())
          await project.file(`build/${name}/${file.name}`).writeText(await file.readText());
      });
    });
  }
}

test.each([
  ['running', false],
  ['restoring from the cache', true],
])(
  'wherever the disk fills up while %s, the build says so or is right, and the next one is right',
  async (_name, isCached) => {
    const versions = [
      { 'src/a': 'one one', 'src/b': 'bee bee' },
      { 'src/a': 'two two', 'src/c': 'sea sea' },
    ];
    const outputsFor = (files) =>
      Object.fromEntries(
        ['first', 'second'].flatMap((task) =>
          Object.entries(files).map(([name, text]) => [name.replace('src', task), text]),
        ),
      );
    let failures = 0;

    for (let writes = 0, wasFull = true; wasFull; writes++) {
      for (const next of versions) {
        const waiting = { left: Infinity };
        const memory = new MemoryBuild(() => {}).fs;
        const build = new MemoryBuild(script, { fs: filling(memory, waiting, 'ENOSPC') });
        const buildWith = (files, left = Infinity) => {
          waiting.left = Infinity;
          build.remove('src');
          build.write(files);
          waiting.left = left;
          return build.run('second');
        };
        if (isCached) await buildWith(versions[1]);
        await buildWith(versions[0]);

        const full = await buildWith(versions[1], writes);
        wasFull = waiting.left < 0;
        if (full.result === 'success') expect(treeOf(memory, build.path('build'))).toEqual(outputsFor(versions[1]));
        else expect(full.problem.hint, `${++failures}`).toContain('The disk is full.');

        expect((await buildWith(next)).result).toBe('success');
        expect(treeOf(memory, build.path('build')), `after ${writes} writes`).toEqual(outputsFor(next));
      }
    }
    expect(failures).toBeGreaterThan(20);
  },
);
