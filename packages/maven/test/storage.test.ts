import fs from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { AnswerCache } from '../src/metadata/answer-cache.ts';
import { replaceFile } from '../src/metadata/replace-file.ts';

function setUp() {
  const homeDirectory = fs.mkdtempSync(join(inject('scratch'), 'storage-'));
  const statted = [];
  const fileSystem = {
    read: fs.promises.readFile,
    write: fs.promises.writeFile,
    rename: fs.promises.rename,
    remove: fs.promises.rm,
    makeDirectory: (path) => fs.promises.mkdir(path, { recursive: true }),
    stat: async (path) => {
      statted.push(path);
      return { stamp: 'same', changedAt: 100 };
    },
  };
  return { context: { homeDirectory, fileSystem }, folder: homeDirectory, statted };
}

test('a file that cannot be replaced leaves no temporary file', async () => {
  const { context, folder } = setUp();
  fs.mkdirSync(join(folder, 'taken'));
  await expect(replaceFile(context, join(folder, 'taken'), 'text')).rejects.toThrow('rename');
  expect(fs.readdirSync(folder)).toEqual(['taken']);
});

test('an answer is stored with one look at each path, unless one changed after the question', async () => {
  const { context, statted } = setUp();
  const cache = new AnswerCache(context);
  const answer = { found: 'a.jar', consulted: ['a.jar', 'a.jar.sha1'], refusals: [], warnings: [] };
  await cache.write('settled', answer, 101);
  expect(statted).toEqual(['a.jar', 'a.jar.sha1']);
  await cache.write('racy', answer, 100);
  expect(await cache.read('settled', Infinity)).toEqual(answer);
  expect(await cache.read('racy', Infinity)).toBeUndefined();
});
