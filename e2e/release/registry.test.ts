import fs from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { publicPackages, readManifest } from '../../scripts/packaging/workspace.js';
import { REPOSITORY, Workspace } from '../support/workspace.ts';
import { commitAll, repositoryCopy } from './support/repository-copy.ts';
import { exec } from './support/user.ts';
import { startVerdaccio } from './support/verdaccio.ts';

const packages = publicPackages().map(({ directory, manifest }) => ({
  ...manifest,
  folder: relative(REPOSITORY, directory),
}));
const PLUGIN = '@acme/hello';

test('from a release of Treadle to the upgrade of a plugin that was written for it', async () => {
  const registry = await startVerdaccio();
  const version = await releaseTreadle(registry);

  const author = new Workspace({}, { name: 'hello' });
  author.env = registry.consumer;
  const treadle = { command: [await installTreadle(version, author)] };
  await author.succeed(`init --type plugin --package ${PLUGIN}`, treadle);
  expect(JSON.parse(author.read('.treadlew/pin.json'))).toEqual({ format: 1, version });
  const created = await exec(author, './treadlew build');
  expect(created.tasks).toMatchObject({ ':compile': 'executed', ':test': 'executed' });
  expect(created.output).toMatch(/Tests .*\d+ passed/);
  await exec(author, 'npm publish', { env: registry.publisher });

  const user = new Workspace({}, { name: 'shop' });
  user.env = { ...registry.consumer, TREADLE_HOME: author.home };
  await user.succeed('init --type java-library', treadle);
  expect((await exec(user, `./treadlew add ${PLUGIN}`)).stdout).toContain('project.apply(helloPlugin)');
  user.write({
    'build.treadle.ts': `import { helloPlugin } from '${PLUGIN}';
import { defineBuild } from '@treadle/core';
import { javaLibrary } from '@treadle/plugin-java-library';

export default defineBuild((project) => {
  const hello = project.apply(helloPlugin);
  hello.who.set('shop');
  const java = project.apply(javaLibrary);
  java.dependencies.testImplementation(java.libs.junit.jupiter);
  java.tasks.build.configure((task) => task.dependsOn(hello.tasks.greet));
});
`,
  });
  const greet = async () => [(await exec(user, './treadlew build')).tasks[':greet'], user.read('build/greeting.txt')];
  expect(await greet()).toEqual(['executed', 'Hello, shop!\n']);
  expect(await greet()).toEqual(['UP-TO-DATE', 'Hello, shop!\n']);
  await exec(user, './treadlew checkScripts');

  author.edit('src/index.ts', 'Hello, ', 'Welcome, ');
  await exec(author, 'npm version minor --no-git-tag-version');
  await exec(author, 'npm publish', { env: registry.publisher });
  await exec(user, `./treadlew add ${PLUGIN}@latest`, { env: { npm_config_prefer_offline: 'false' } });
  await registry.stop();
  expect(await greet()).toEqual(['executed', 'Welcome, shop!\n']);
  expect(await greet()).toEqual(['UP-TO-DATE', 'Welcome, shop!\n']);
}, 600_000);

test('a minor change to core is the next minor version of every package, and a patch the next patch', async () => {
  const copy = builtCopy();
  for (const name of fs.readdirSync(copy.path('.changeset')))
    if (name.endsWith('.md')) copy.remove(`.changeset/${name}`);
  const [major, minor] = packages[0].version.split('.').map(Number);
  expect(await versionWith(copy, '@treadle/core', 'minor')).toBe(`${major}.${minor + 1}.0`);
  expect(await versionWith(copy, '@treadle/plugin-base', 'patch')).toBe(`${major}.${minor + 1}.1`);
  expect(await versionWith(copy, '@treadle/core', 'minor')).toBe(`${major}.${minor + 2}.0`);
});

/** Does what the release workflow does, in a copy of the repository. */
async function releaseTreadle(registry) {
  const copy = builtCopy();
  copy.env = registry.publisher;
  for (const key of ['registry', '@treadle:registry']) {
    expect((await exec(copy, `npm config get ${key}`)).stdout.trim()).toBe(registry.url);
  }
  expect(packages.filter(({ publishConfig = {} }) => /registry/.test(Object.keys(publishConfig)))).toEqual([]);

  const version = await versionWith(copy, '@treadle/core', 'patch');
  if (packages[0].version === '0.0.0') expect(version).toBe('0.1.0');
  const { stdout } = await exec(copy, 'node scripts/release.js');
  for (const { name } of packages) {
    // The workflow's action pushes the tags that it finds in these lines.
    expect(stdout).toMatch(new RegExp(`New tag: +${name}@${version}`));
    const { versions } = await registry.packument(name);
    expect(Object.keys(versions)).toEqual([version]);
    expect([undefined, `^${version}`]).toContain(versions[version].peerDependencies?.['@treadle/core']);
  }
  return version;
}

/** Returns the released command. It is installed as a wrapper does, so that those of the new projects find it there. */
async function installTreadle(version, { env, home }) {
  await new Workspace().succeed(`wrapper --treadle-version ${version}`, { env: { ...env, TREADLE_HOME: home } });
  const [folder] = fs.readdirSync(join(home, 'wrapper'));
  return join(home, 'wrapper', folder, 'node_modules/.bin/treadle');
}

/** Adds a changeset to those that are pending, applies all, and returns the one version that the packages then have. */
async function versionWith(copy, name, bump) {
  copy.write({ '.changeset/from-a-test.md': `---\n'${name}': ${bump}\n---\n\nA ${bump} change.\n` });
  await exec(copy, 'npm run release:version');
  commitAll(copy);
  const versions = new Set(packages.map(({ folder }) => readManifest(copy.path(folder)).version));
  expect([...versions]).toHaveLength(1);
  const [version] = versions;
  const changelog = copy.read(join(packages.find((one) => one.name === name).folder, 'CHANGELOG.md'));
  expect(changelog.split(/^## /m)[1]).toMatch(new RegExp(`^${version}\n.*A ${bump} change`, 's'));
  return version;
}

function builtCopy() {
  const copy = repositoryCopy();
  fs.symlinkSync(join(REPOSITORY, 'node_modules'), copy.path('node_modules'), 'junction');
  for (const path of packages.flatMap(({ folder, files }) => files.map((name) => join(folder, name)))) {
    fs.cpSync(join(REPOSITORY, path), copy.path(path), { recursive: true });
  }
  return copy;
}
