import { expect, test } from 'vitest';
import { MemoryBuild } from '../../testkit/test/support/memory-build.ts';

const FILES = [
  'src/A.java',
  'src/.hidden',
  'src/p/B.java',
  'src/p/q/c.txt',
  'src/(group)/D.java',
  'src/.git/config',
  'src/[id].txt',
];

async function projectWith(files) {
  let project = null;
  await new MemoryBuild((configured) => {
    project = configured;
  })
    .write(files)
    .run('help');
  return project;
}

test.each([
  [{}, ['(group)/D.java', '.hidden', 'A.java', '[id].txt', 'p/B.java', 'p/q/c.txt']],
  [{ include: '*.java' }, ['A.java']],
  [{ include: ['**/*.java'], exclude: 'p' }, ['(group)/D.java', 'A.java']],
  [{ include: 'p/', exclude: ['**/*.{txt,md}'] }, ['p/B.java']],
  [{ include: ['(group)/**', '[id].txt'] }, ['(group)/D.java', '[id].txt']],
])('a file tree with %j', async (patterns, expected) => {
  const project = await projectWith(Object.fromEntries(FILES.map((name) => [name, ''])));
  const files = await project.fileTree('src', patterns).files();
  expect(files.map(({ path }) => path)).toEqual(expected.map((name) => project.file(`src/${name}`).path));
});

test('a collection keeps its order, drops repeats, and holds a folder as one member', async () => {
  const project = await projectWith({ 'dir/x': '' });
  const files = project
    .files('b', ['a', project.file('b')], async () => 'dir')
    .from(project.providers.of(() => 'missing'));
  expect((await files.files()).map(({ name }) => name)).toEqual(['b', 'a', 'dir', 'missing']);
  expect((await files.entries()).map(({ relativePath }) => relativePath)).toEqual(['x']);
});

test('text is read with or without a byte-order mark, and another encoding is refused', async () => {
  const project = await projectWith({
    bom: '\uFEFFé',
    wide: Buffer.from('\uFEFFé', 'utf16le'),
    latin: Buffer.from('a\né', 'latin1'),
  });
  expect([await project.file('bom').readText(), await project.file('wide').readText()]).toEqual(['é', 'é']);
  await expect(project.file('latin').readText()).rejects.toMatchObject({
    problem: { code: 'bad-encoding', location: { line: 2 } },
  });
});
