import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY, Workspace } from '../support/workspace.ts';

test.each([
  ['plugins/base', '@treadle/core', true],
  ['plugins/base', '@treadle/engine', false],
  ['plugins/base', '@treadle/core/host', false],
  ['plugins/base', '../../../packages/engine/src/index.ts', false],
  ['packages/engine', '@treadle/core/host', true],
  ['packages/engine', '@treadle/plugin-base', false],
  ['packages/core', '@treadle/engine', false],
])('the lint rule on imports: %s importing %s is allowed: %s', (folder, specifier, isAllowed) => {
  const copy = new Workspace({
    'biome.json': fs.readFileSync(join(REPOSITORY, 'biome.json')),
    [`${folder}/src/sample.ts`]: `export { x } from '${specifier}';\n`,
  });
  const biome = join(REPOSITORY, 'node_modules/.bin/biome');
  const { status, stderr } = spawnSync(biome, ['lint', '--vcs-enabled=false', folder], {
    cwd: copy.root,
    encoding: 'utf8',
  });
  expect({ status, isRestricted: stderr.includes('noRestrictedImports') }).toEqual({
    status: isAllowed ? 0 : 1,
    isRestricted: !isAllowed,
  });
});
