import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { inventory } from '@treadle/plugin-base';
import { excluding, javaLibrary, platform } from '@treadle/plugin-java-library';
import { report } from '@treadle/plugin-report';
import { typescript, typescriptWorkspace } from '@treadle/plugin-typescript';
import { checkTask, diskBuild, memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, manages, needs } from '../../../e2e/support/maven-repository.ts';
import { dataOf, HOSTILE, HOSTILE_AS_SHOWN, open, sectionOf, validSbom } from './support.ts';

const digest = (algorithm, text, encoding) => createHash(algorithm).update(text).digest(encoding);
const INTEGRITY = `sha512-${digest('sha512', 'top', 'base64')}`;
const SECRET_URL = 'https://me:hunter2@registry.invalid';

const licensed = (name, url = '') => `<licenses><license><name>${name}</name><url>${url}</url></license></licenses>`;
const json = (files) => Object.fromEntries(Object.entries(files).map(([name, data]) => [name, JSON.stringify(data)]));

function link(build, name, target) {
  fs.mkdirSync(dirname(build.path(name)), { recursive: true });
  fs.symlinkSync(build.path(target), build.path(name), 'junction');
}

/** A project whose graph is the content of a file. */
const described = (...libraries) =>
  memoryBuild((project) => {
    project.apply(report);
    const read = () => JSON.parse(project.providers.fileText('libraries.json').orElse('[]').get());
    const edges = () => read().map((library) => ({ to: { ecosystem: 'npm', needs: [], ...library } }));
    const graphs = async () => [{ name: 'all', isRuntime: true, needs: edges() }];
    const dependencies = { coordinates: () => ({ name: 'app' }), graphs };
    project.service(inventory).add({ projectPath: ':', language: 'described', dependencies });
  }).write(json({ 'libraries.json': libraries }));

test('Maven modules have their conflicts, inherited licences, checksums and scopes', async () => {
  const java = (configure) => (project) => {
    const handles = project.apply(javaLibrary);
    project.group.set('shop');
    handles.repositories.maven('../repo');
    configure(handles.dependencies);
  };
  const build = diskBuild({
    '.': (project) => project.apply(report),
    lib: java(({ api }) => api('g:top:1', platform('g:bom:1'))),
    app: java(({ implementation, testImplementation }) => {
      implementation(':lib', 'g:deep:2', excluding('g:deep:2:linux', 'g:none'));
      testImplementation('g:checker:1');
    }),
  });
  const parent = '<parent><groupId>g</groupId><artifactId>parent</artifactId><version>1</version></parent>';
  new MavenRepository(build.path('repo'))
    .publish('g:parent:1', `<packaging>pom</packaging>${licensed('The Apache Software License, Version 2.0')}`)
    .publish('g:bom:1', manages(dependency('g:top:1')))
    .publish('g:top:1', parent + needs(dependency('g:deep:1')))
    .publish('g:deep:1')
    .publish('g:deep:2', licensed('BSD', `${SECRET_URL}/licence`))
    .put('g/deep/2/deep-2-linux.jar', 'native')
    .publish('g:checker:1', needs(dependency('g:top:1')));
  await build.run('dependencyReport sbom --strict');

  const { subject, components, needs: edges } = await validSbom(build);
  expect(subject.name).toBe('test');
  expect(components['pkg:maven/g/top@1']).toMatchObject({
    scope: 'required',
    licenses: [{ license: { id: 'Apache-2.0' } }],
    hashes: [{ alg: 'SHA-256', content: digest('sha256', 'content of g:top:1', 'hex') }],
  });
  expect(components['pkg:maven/g/deep@2'].licenses).toEqual([{ license: { name: 'BSD' } }]);
  expect(components['pkg:maven/g/deep@2'].components.map(({ name }) => name)).toEqual([
    'deep-2.jar',
    'deep-2-linux.jar',
  ]);
  expect(components['pkg:maven/g/checker@1'].scope).toBe('excluded');
  expect(components['project :lib (java)'].purl).toBe('pkg:maven/shop/lib');
  expect(edges['project :app (java)']).toEqual(['pkg:maven/g/checker@1', 'pkg:maven/g/deep@2', 'project :lib (java)']);
  expect(edges['pkg:maven/g/bom@1']).toEqual([]);
  expect(build.read('build/reports/dependencies/index.html')).not.toContain('hunter2');

  const page = await open(build, 'dependencies');
  expect(await sectionOf(page, 'Conflicts')).toMatch(/g:deep 2\s+1 by g:top\s+:app runtimeClasspath/);
  expect(await sectionOf(page, 'In several versions')).toMatch(/g:deep\s+1, 2/);
  expect(await page.locator('details:not([open])').count()).toBeGreaterThan(0);
  expect(await page.locator('details:not([open]) .inside').count()).toBe(0);
  await page.getByRole('button', { name: 'g:deep 2' }).press('Enter');
  expect(await page.locator(':focus').inputValue()).toBe('g:deep');
  expect(await page.getByRole('status').innerText()).toBe('2 libraries');
  await page.getByLabel('Conflicts only').check();
  await page.getByRole('searchbox').fill('bsd');
  const tree = await sectionOf(page, 'Tree');
  expect(tree).toMatch(/runtimeClasspath.*:lib.*g:top 1.*g:deep 2 asked for 1/s);
  expect(tree).not.toContain('g:bom');

  await build.run('sbom --runtime-only');
  expect(Object.keys((await validSbom(build)).components)).not.toContain('pkg:maven/g/checker@1');
});

// a needs @s/top, which needs deep 1 under an alias, and that needs @s/top again. b needs a, and deep 2 for its tests.
const MANIFESTS = {
  'package.json': { workspaces: ['a', 'b'] },
  'a/package.json': { name: 'a', version: '1.0.0', dependencies: { '@s/top': '1' } },
  'b/package.json': { name: 'b', dependencies: { a: '*' }, devDependencies: { deep: '2' } },
};
const TOP = { name: '@s/top', version: '1.0.0', license: '(MIT OR CC0-1.0)', dependencies: { alias: 'npm:deep@1' } };
const DEEP = { name: 'deep', version: '1.0.0', license: { type: 'MIT' }, peerDependencies: { '@s/top': '1' } };
const LATER = { name: 'deep', version: '2.0.0' };

const INSTALLS = {
  npm(build) {
    const packages = {
      '': {},
      a: MANIFESTS['a/package.json'],
      b: MANIFESTS['b/package.json'],
      'node_modules/a': { link: true, resolved: 'a' },
      'node_modules/@s/top': { ...TOP, integrity: INTEGRITY, resolved: `${SECRET_URL}/top.tgz` },
      'node_modules/alias': DEEP,
      'node_modules/deep': LATER,
    };
    build.write(json({ 'package-lock.json': { lockfileVersion: 3, packages } }));
  },
  pnpm(build) {
    const top = `${SECRET_URL}/top.tgz`;
    build.write({
      'pnpm-workspace.yaml': 'packages: [a, b]',
      'pnpm-lock.yaml': `lockfileVersion: '9.0'
importers:
  a: { dependencies: { '@s/top': { version: '${top}' } } }
  b: { dependencies: { a: { version: 'link:../a' } }, devDependencies: { deep: { version: 2.0.0 } } }
packages:
  '@s/top@${top}': { version: 1.0.0, resolution: { integrity: '${INTEGRITY}', tarball: '${top}' } }
  deep@1.0.0: {}
  deep@2.0.0: {}
snapshots:
  '@s/top@${top}': { dependencies: { alias: 'deep@1.0.0(@s/top@1.0.0)' } }
  'deep@1.0.0(@s/top@1.0.0)': { dependencies: { '@s/top': '${top}' } }
  deep@2.0.0: {}
`,
    });
    const [topFolder, deepFolder] = ['top/node_modules/@s/top', 'deep/node_modules/deep'].map(
      (folder) => `node_modules/.pnpm/${folder}`,
    );
    build.write(json({ [`${topFolder}/package.json`]: TOP, [`${deepFolder}/package.json`]: DEEP }));
    link(build, 'a/node_modules/@s/top', topFolder);
    link(build, 'node_modules/.pnpm/top/node_modules/alias', deepFolder);
  },
  yarn(build) {
    const installed = { '@s/top': TOP, alias: DEEP, deep: LATER };
    for (const [name, manifest] of Object.entries(installed))
      build.write(json({ [`node_modules/${name}/package.json`]: manifest }));
    link(build.write({ 'yarn.lock': '# yarn lockfile v1\n' }), 'node_modules/a', 'a');
  },
};

test.each(Object.keys(INSTALLS))('the packages of %s are listed by their real names', async (manager) => {
  const settings = { plugins: [typescriptWorkspace({ install: false })] };
  const build = diskBuild((project) => project.apply(report), { settings }).write(json(MANIFESTS));
  INSTALLS[manager](build);
  await build.run('sbom dependencyReport --strict');

  const { components, needs: edges } = await validSbom(build);
  expect(edges).toEqual({
    build: ['project : (typescript)', 'project :a (typescript)', 'project :b (typescript)'],
    'project : (typescript)': [],
    'project :a (typescript)': ['pkg:npm/%40s/top@1.0.0'],
    'project :b (typescript)': ['pkg:npm/deep@2.0.0', 'project :a (typescript)'],
    'pkg:npm/%40s/top@1.0.0': ['pkg:npm/deep@1.0.0'],
    'pkg:npm/deep@1.0.0': ['pkg:npm/%40s/top@1.0.0'],
    'pkg:npm/deep@2.0.0': [],
  });
  const top = components['pkg:npm/%40s/top@1.0.0'];
  expect(top).toMatchObject({ group: '@s', name: 'top', licenses: [{ expression: '(MIT OR CC0-1.0)' }] });
  expect(top.hashes?.[0].content).toBe(manager === 'yarn' ? undefined : digest('sha512', 'top', 'hex'));
  expect(components['pkg:npm/deep@1.0.0']).toMatchObject({ scope: 'required', licenses: [{ license: { id: 'MIT' } }] });
  expect(components['pkg:npm/deep@2.0.0'].scope).toBe('excluded');
  for (const file of ['sbom/bom.json', 'dependencies/index.html'])
    expect(build.read(`build/reports/${file}`)).not.toMatch(/hunter2|registry\.invalid/);
});

test('what cannot be resolved is marked on the page, and fails the SBOM', async () => {
  const build = diskBuild((project) => {
    project.apply(report);
    project.apply(typescript);
  }).write({ ...json({ 'package.json': { dependencies: { gone: '1' } } }), 'yarn.lock': '' });
  const { outcomes, problems } = await build.runAndFail('dependencyReport sbom --continue');
  expect(outcomes).toMatchObject({ ':dependencyReport': 'executed', ':sbom': 'failed' });
  expect(problems).toMatchObject([
    { code: 'incomplete-sbom', detail: expect.stringContaining("'gone' is not installed") },
  ]);
  expect(await sectionOf(await open(build, 'dependencies'), 'Unresolved')).toContain("'gone' is not installed");
});

test.each(['dependencyReport', 'sbom'])('%s is well behaved, and part of build', async (task) => {
  const build = described({ name: 'one', version: '1' });
  const changes = { 'a version': (copy) => copy.write(json({ 'libraries.json': [{ name: 'one', version: '2' }] })) };
  expect(await checkTask(build, task, { changes })).toEqual({ inputFiles: ['libraries.json'] });
  expect((await build.run('build')).task(task).outcome).toBe('executed');
});

test('a licence gets an SPDX id only where its spelling leaves no doubt', async () => {
  const spellings = {
    'Apache License, Version 2.0': 'Apache-2.0',
    'Apache 2': 'Apache-2.0',
    'https://www.apache.org/licenses/LICENSE-2.0.txt': 'Apache-2.0',
    'The MIT License': 'MIT',
    'Eclipse Public License v2.0': 'EPL-2.0',
    'Eclipse Distribution License - v 1.0': 'BSD-3-Clause',
    'New BSD License': 'BSD-3-Clause',
    Unlicense: 'Unlicense',
    UNLICENSED: 'UNLICENSED',
    'BSD License': 'BSD License',
    'Apache License': 'Apache License',
    'MIT OR Apache-2.0': 'MIT OR Apache-2.0',
  };
  const build = described(...Object.keys(spellings).map((name) => ({ name, licenses: [{ name }] })));
  await build.run('dependencyReport sbom');
  const { libraries } = dataOf(build, 'dependencies');
  expect(Object.fromEntries(libraries.slice(1).map(({ name, licenses }) => [name, licenses[0].name]))).toEqual(
    spellings,
  );
  await validSbom(build);
});

test('hostile metadata stays text, and the SBOM stays valid', async () => {
  const build = described({
    name: HOSTILE,
    version: `${HOSTILE}\ud800`,
    description: `See ${SECRET_URL}`,
    licenses: [
      { name: HOSTILE, url: 'javascript:alert(1)' },
      { name: 'MIT', url: 'https://example.invalid/a b|[%]"ü#x#y' },
    ],
    checksums: [{ algorithm: 'SHA-512', value: 'abc' }],
  });
  await build.run('dependencyReport sbom');
  const [component] = Object.values((await validSbom(build)).components);
  expect(component).toMatchObject({ name: HOSTILE, description: 'See https://***@registry.invalid' });

  const page = await open(build, 'dependencies');
  await page.getByRole('searchbox').fill('<img (');
  expect((await sectionOf(page, 'Tree')).split(HOSTILE_AS_SHOWN)).toHaveLength(4);
  for (const row of await page.getByText('1 library', { exact: true }).all()) await row.click();
  await page.getByRole('link').waitFor();
  expect(await page.locator('[href], [src]').evaluateAll((all) => all.map(({ href }) => href?.split(':')[0]))).toEqual([
    // The empty icon, and the one link.
    'data',
    'https',
  ]);
});
