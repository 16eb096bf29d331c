import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { REPOSITORY, Workspace } from '../support/workspace.ts';
import { repositoryCopy } from './support/repository-copy.ts';
import { exec, expectMainJob, plainEnvironment, withoutMaven } from './support/user.ts';

test('npm installs a working command from the Git repository', async () => {
  const repository = repositoryCopy();
  const build = Workspace.example('gradle-project').write({ 'package.json': '{ "private": true }' });
  // The clone has the same sources as the checkout, so turbo need not compile them again.
  const env = { ...plainEnvironment(), TURBO_CACHE_DIR: join(REPOSITORY, '.turbo', 'cache') };
  await exec(build, ['npm', 'install', '--save-dev', '--prefer-offline', `git+${pathToFileURL(repository.root)}`], {
    env,
  });
  fs.rmSync(repository.root, { recursive: true });

  build.env = withoutMaven();
  await expectMainJob(build, [build.path('node_modules/.bin/treadle')]);
});
