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
test.runIf(isUnreleased)('the pending changesets give every package the version 0.1.0', async () => {
  const copy = repositoryCopy();
  fs.symlinkSync(join(REPOSITORY, 'node_modules'), copy.path('node_modules'), 'junction');
  await exec(copy, 'npm run release:version');

  const versions = packages.map(({ directory }) => {
    const { name, version } = readManifest(copy.path(relative(REPOSITORY, directory)));
    return `${name}@${version}`;
  });
  expect(versions).toEqual(packages.map(({ manifest }) => `${manifest.name}@0.1.0`));
});
