import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';

test('Commons Lang builds from its sources jar into the classes that its authors published', async () => {
  const build = Workspace.example('commons-lang');
  build.edit('build.treadle.ts', 'import { Unzip }', "import { Copy } from '@treadle/plugin-base';\nimport { Unzip }");
  build.edit(
    'build.treadle.ts',
    "  tasks.register('demo'",
    `  const published = lib.configurations.create('published');
  published.add('org.apache.commons:commons-lang3:3.17.0');
  tasks.register('fetchPublished', Copy, (task) => task.from(published).into('build/published'));
  tasks.register('demo'`,
  );

  const { stdout } = await build.succeed('build demo fetchPublished');
  expect(stdout).toContain('Treadle\n5/6\n');

  const topLevelClasses = (jar) =>
    build
      .entries(jar)
      .filter((name) => /^org\/[^$]*\.class$/.test(name) && !name.endsWith('/package-info.class'))
      .sort();
  const built = topLevelClasses('build/libs/commons-lang-3.17.0.jar');
  expect(built).toContain('org/apache/commons/lang3/StringUtils.class');
  expect(built).toEqual(topLevelClasses('build/published/commons-lang3-3.17.0.jar'));
});
