import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, manages, needs } from '../support/maven-repository.ts';
import { libraryScript, REPOSITORY, Workspace } from '../support/workspace.ts';

const CATALOG = `[versions]
shared = "1"
shared-next = { strictly = "1" }

[libraries]
plain = "t:plain:1"
plain-extra = { module = "t:extra", version.ref = "shared" }
by_parts = { group = "t", name = "parts", version = { require = "1" } }
managed = { module = "t:managed" }
low = { module = "t:low", version.ref = "shared-next" }
bom = "t:bom:1"

[bundles]
both = ["plain-extra", "by.parts"]

[plugins]
of-gradle = { id = "org.example", version = "1" }
`;

function withCatalog(
  files,
  body = 'java.dependencies.api(libs.plain, libs.bundles.both, platform(libs.bom), libs.managed, libs.low);',
) {
  const build = new Workspace(files);
  const repository = new MavenRepository(join(build.base, 'repository'));
  for (const name of ['extra', 'parts', 'managed', 'low']) repository.publish(`t:${name}:1`);
  repository.publish('t:plain:1', needs(dependency('t:low:2')));
  repository.publish('t:bom:1', manages(dependency('t:managed:1')));
  return build.write({
    'build.treadle.ts': libraryScript(`const { libs } = java; ${body}
      java.repositories.maven('../repository');
      tasks.register('show', (task) => {
        task.outputs.dir('build/show');
        task.doLast(async () => console.log(libs.versions.shared.get(), ...(await java.configurations.runtimeClasspath.files()).map(({ name }) => name)));
      });`),
  });
}

test.each([
  ['libs.versions.toml', 'as it is', CATALOG],
  ['gradle/libs.versions.toml', 'with a byte-order mark and CRLF', `\uFEFF${CATALOG.replaceAll('\n', '\r\n')}`],
  ['libs.versions.toml', 'as UTF-16', Buffer.from(`\uFEFF${CATALOG}`, 'utf16le')],
])('%s, saved %s, gives libraries, bundles, platforms and versions', async (name, _how, content) => {
  const { stdout } = await withCatalog({ [name]: content }).succeed('-q show');
  expect(stdout).toBe('1 plain-1.jar extra-1.jar parts-1.jar managed-1.jar low-1.jar\n');
});

test('a task that uses the catalog runs again when it changes', async () => {
  const build = withCatalog({ 'libs.versions.toml': CATALOG }, '');
  await build.succeed('show');
  const { stdout } = await build
    .edit('libs.versions.toml', 'shared = "1"', 'shared = "2"')
    .succeed('show --why --strict');
  expect(stdout).toMatch(/The file 'libs.versions.toml', which its action reads, changed.*\n2\n/s);
});

test.each([
  [
    'shared = "1"',
    'shared = 1.10',
    "'shared' in [versions] has a version that is not text.\n  at libs.versions.toml:2",
  ],
  [
    'version.ref = "shared" }',
    'version.ref = "shard" }',
    "refers to 'shard', which is not in [versions].\n  at libs.versions.toml:7",
  ],
  ['"t:plain:1"', '"t:plain"', "'plain' in [libraries] is not a library.\n  at libs.versions.toml:6"],
  ['{ require = "1" }', '{ rejects = ["2"] }', "Did you mean 'reject'?"],
  ['{ require = "1" }', '{ reject = "2" }', "has a 'reject' that is not a list.\n  at libs.versions.toml:8"],
  ['shared = ', 'shared =\u00a0', 'the invisible character U+00A0'],
  ['[bundles]', '[bundels]', "Did you mean 'bundles'?"],
  ['"t:bom:1"', '"t:bom:1', 'at libs.versions.toml:11:'],
  ['managed =', 'manged =', "has no 'libs.managed'.\n  at build.treadle.ts:4:"],
])('%s changed to %s is reported', async (from, to, message) => {
  const { stderr } = await withCatalog({ 'libs.versions.toml': CATALOG.replace(from, to) }).fail('show');
  expect(stderr).toContain(message);
});

test('the entries get types', async () => {
  const build = withCatalog({ 'libs.versions.toml': CATALOG });
  await build.succeed('help');
  const paths = {
    '@treadle/core': [join(REPOSITORY, 'packages/core/dist/index.d.ts')],
    '@treadle/plugin-*': [join(REPOSITORY, 'plugins/*/dist/index.d.ts')],
  };
  build.write({
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', paths },
      files: ['.treadle/libs.d.ts', 'use.ts'],
    }),
    'use.ts': `import type { JavaLibraryHandles } from '@treadle/plugin-java-library';
      declare const { libs, dependencies }: JavaLibraryHandles;
      dependencies.api(libs.plain, libs.plain.extra, libs.bundles.both);
      export const version: string = libs.versions.shared.next.get();
      libs.by.prats;
      dependencies.api(libs.versions.shared);`,
  });
  const { stdout } = spawnSync(join(REPOSITORY, 'node_modules/.bin/tsc'), { cwd: build.root, encoding: 'utf8' });
  expect(stdout.match(/^\S+\(\d+/gm), stdout).toEqual(['use.ts(5', 'use.ts(6']);
});
