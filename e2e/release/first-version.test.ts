import fs from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { publicPackages, readManifest } from '../../scripts/packaging/workspace.js';
import { REPOSITORY } from '../support/workspace.ts';
import { repositoryCopy } from './support/repository-copy.ts';
import { exec } from './support/user.ts';

const packages = publicPackages();
const isUnreleased = packages.every(({ manifest }) => manifest.version === '0.0.0');

// One `major` changeset, or one peer dependency with a narrow range, would make it 1.0.0 for all.
test('the pending changesets make the first release 0.1.0, and no later one 1.0', async () => {
  const copy = repositoryCopy();
  fs.symlinkSync(join(REPOSITORY, 'node_modules'), copy.path('node_modules'), 'junction');
  await exec(copy, 'npm run release:version');

  for (const { directory } of packages) {
    const { name, version } = readManifest(copy.path(relative(REPOSITORY, directory)));
    expect.soft(version, name).toMatch(isUnreleased ? /^0\.1\.0$/ : /^0\./);
  }
});
