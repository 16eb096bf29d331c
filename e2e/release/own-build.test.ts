import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../support/workspace.ts';
import { repositoryCopy } from './support/repository-copy.ts';

/** The hash of each file that a build leaves in the packages. */
function builtFilesIn(root) {
  const packages = ['packages', 'plugins'].flatMap((group) =>
    fs.readdirSync(join(root, group)).map((name) => join(group, name)),
  );
  const files = packages
    .flatMap((folder) => [join(folder, 'dist'), join(folder, 'jars')])
    .filter((folder) => fs.existsSync(join(root, folder)))
    .flatMap((folder) => fs.readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => fs.statSync(join(root, file)).isFile());
  return Object.fromEntries(
    files.map((file) => [
      file,
      createHash('sha256')
        .update(fs.readFileSync(join(root, file)))
        .digest('hex'),
    ]),
  );
}

test('Treadle builds its own repository, from a fresh clone to the same files as turbo', async () => {
  const copy = repositoryCopy();
  await copy.succeed('assemble');
  const built = builtFilesIn(copy.root);
  expect(Object.keys(built)).toContain(join('packages', 'cli', 'dist', 'client.cjs'));
  expect(built).toEqual(builtFilesIn(REPOSITORY));
  expect(copy.tool('git', ['status', '--porcelain'])).toBe('');
  expect(Object.values((await copy.succeed('assemble')).tasks)).not.toContain('executed');
});
