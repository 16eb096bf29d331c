import { createHash } from 'node:crypto';
import { Zip } from '@treadle/plugin-archive';
import {
  constraint,
  enforcedPlatform,
  excluding,
  javaLibrary,
  javaPlatform,
  platform,
} from '@treadle/plugin-java-library';
import { mavenPublish } from '@treadle/plugin-maven-publish';
import { checkTask, diskBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { MavenRepository, manages, dependency as pomDependency } from '../../../e2e/support/maven-repository.ts';
import { parseXml } from '../../../e2e/support/xml.ts';

const POM = 'build/publications/maven/pom-default.xml';
const MODULE = 'build/publications/maven/module.json';

function published(project, version = '1.0') {
  project.group.set('org.example');
  project.version.set(version);
  return project.apply(mavenPublish);
}

/** Without sources it compiles nothing, and so starts no JVM. */
const library = (configure = () => {}, others = {}) =>
  diskBuild({ '.': (project) => configure(project.apply(javaLibrary), published(project), project), ...others });

const at = (element, path) =>
  path.split('/').reduce((parent, tag) => parent?.children.find((child) => child.tag === tag), element);
const wordsOf = (element) => (element.children.length > 0 ? element.children.map(wordsOf).join(' ') : element.text);
const listIn = (build, path, file = POM) => at(parseXml(build.read(file)), path)?.children.map(wordsOf);

test('each kind of dependency is said in the POM and in the module metadata', async () => {
  const build = library(
    ({ dependencies, configurations, libs, release }, _publishing, project) => {
      release.set(11);
      dependencies.api('t:api:1', ':lib', platform(':bom'), 't:twice:1');
      dependencies.implementation(excluding('t:twice:2', 'only:here'), 't:native:1:linux', 't:data:1@zip', libs.rich);
      dependencies.implementation(constraint('t:raised:3!!'), enforcedPlatform('t:their-bom:1'), 'banned:direct:1');
      dependencies.runtimeOnly(excluding('t:driver:]1,2[', 'logging:*'), project.files('local.jar'));
      dependencies.compileOnly('t:annotations:1');
      dependencies.testImplementation('t:tests:1');
      configurations.implementation.exclude('banned:direct');
    },
    {
      lib: (project) => {
        project.apply(javaLibrary);
        published(project, '2.0').artifactId.set('renamed');
      },
      bom: (project) => {
        project.apply(javaPlatform).dependencies.api(constraint(':lib'), platform('t:inner-bom:1'));
        published(project);
      },
    },
  ).write({
    'libs.versions.toml': '[libraries]\nrich = { module = "t:rich", version = { strictly = "[1,2)", prefer = "1.5" } }',
  });
  const result = await build.run('generatePom generateModuleMetadata');

  expect(listIn(build, 'dependencies').sort()).toEqual([
    'org.example renamed 2.0 compile banned direct',
    't api 1 compile banned direct',
    't data 1 zip runtime * * banned direct',
    't driver (1,2) runtime logging * banned direct',
    't native 1 linux runtime banned direct',
    't rich [1,2) runtime banned direct',
    't twice 2 compile banned direct',
  ]);
  expect(listIn(build, 'dependencyManagement/dependencies')).toEqual([
    't raised 3',
    'org.example bom 1.0 pom import',
    't their-bom 1 pom import',
  ]);
  expect(result.task(':generatePom').output).toMatch(/their-bom is published as a plain platform.*\n.*on files cannot/);
  expect(at(parseXml(build.read(`bom/${POM}`)), 'packaging').text).toBe('pom');
  expect(listIn(build, 'dependencyManagement/dependencies', `bom/${POM}`)).toEqual([
    'org.example renamed 2.0',
    't inner-bom 1 pom import',
  ]);

  expect(build.read(MODULE)).toMatch(/^\{\s*"formatVersion": "1.1"/);
  const { component, variants } = JSON.parse(build.read(MODULE));
  const [api, runtime, sources, javadoc] = variants;
  expect(component).toEqual({
    group: 'org.example',
    module: 'test',
    version: '1.0',
    attributes: { 'org.gradle.status': 'release' },
  });
  expect(api.attributes).toEqual({
    'org.gradle.category': 'library',
    'org.gradle.dependency.bundling': 'external',
    'org.gradle.jvm.version': 11,
    'org.gradle.libraryelements': 'jar',
    'org.gradle.usage': 'java-api',
  });
  const plain = (group, module, requires) => ({ group, module, version: { requires } });
  expect(api.dependencies).toEqual([
    plain('t', 'api', '1'),
    plain('org.example', 'renamed', '2.0'),
    {
      ...plain('org.example', 'bom', '1.0'),
      attributes: { 'org.gradle.category': 'platform' },
      endorseStrictVersions: true,
    },
    plain('t', 'twice', '1'),
  ]);
  const named = (name) => runtime.dependencies.find(({ module }) => module === name);
  expect(named('rich').version).toEqual({ strictly: '[1,2)', requires: '[1,2)', prefers: '1.5' });
  expect(named('driver').excludes).toContainEqual({ group: 'logging', module: '*' });
  expect(named('native').thirdPartyCompatibility).toEqual({
    artifactSelector: { name: 'native', type: 'jar', extension: 'jar', classifier: 'linux' },
  });
  expect(runtime.dependencyConstraints).toEqual([
    { group: 't', module: 'raised', version: { strictly: '3', requires: '3' } },
  ]);
  const jar = build.readBytes('build/libs/test-1.0.jar');
  const hashes = ['sha512', 'sha256', 'sha1', 'md5'].map((name) => [name, createHash(name).update(jar).digest('hex')]);
  expect(runtime.files).toEqual([
    { name: 'test-1.0.jar', url: 'test-1.0.jar', size: jar.length, ...Object.fromEntries(hashes) },
  ]);
  expect([sources, javadoc].map(({ attributes, files }) => [attributes['org.gradle.docstype'], files[0].url])).toEqual([
    ['sources', 'test-1.0-sources.jar'],
    ['javadoc', 'test-1.0-javadoc.jar'],
  ]);
  const bom = JSON.parse(build.read(`bom/${MODULE}`)).variants;
  expect(bom.map(({ attributes, files }) => [...Object.values(attributes), files])).toEqual([
    ['platform', 'java-api', undefined],
    ['platform', 'java-runtime', undefined],
  ]);
});

test('what Maven cannot say gets the resolved version, and so does everything if that is asked', async () => {
  const build = library(({ dependencies, repositories, libs }, publishing, project) => {
    repositories.maven('repository');
    dependencies.api(
      platform('t:bom:[1,2)'),
      't:managed',
      't:a:1.+',
      libs.picky,
      't:raised:1',
      constraint('t:raised:2'),
    );
    dependencies.api(constraint(libs.banned));
    publishing.resolvedVersions.set(project.providers.property('resolved').map(Boolean).orElse(false));
  }).write({
    'libs.versions.toml': `[libraries]
      picky = { module = "t:picky", version = { require = "[1,2)", reject = ["1.2"] } }
      banned = { module = "t:banned", version = { rejectAll = true } }`,
  });
  const repository = new MavenRepository(build.path('repository'));
  const modules = { bom: ['1.1'], managed: ['7'], a: ['1.1', '2'], picky: ['1.1', '1.2'], raised: ['1', '2'] };
  for (const [name, versions] of Object.entries(modules)) {
    for (const version of versions)
      repository.publish(`t:${name}:${version}`, name === 'bom' ? manages(pomDependency('t:managed:7')) : '');
    const list = versions.map((version) => `<version>${version}</version>`).join('');
    repository.put(
      `t/${name}/maven-metadata.xml`,
      `<metadata><versioning><versions>${list}</versions></versioning></metadata>`,
    );
  }

  const result = await build.run('generatePom generateModuleMetadata');
  expect(listIn(build, 'dependencies')).toEqual([
    't managed 7 compile',
    't a 1.1 compile',
    't picky 1.1 compile',
    't raised 1 compile',
  ]);
  expect(listIn(build, 'dependencyManagement/dependencies')).toEqual(['t raised 2', 't bom 1.1 pom import']);
  expect(result.task('generatePom').output).toContain('t:banned:{reject all versions} is left out of the POM');
  const [api] = JSON.parse(build.read(MODULE)).variants;
  expect(api.dependencies.map(({ version }) => version)).toEqual([
    { requires: '[1,2)' },
    { prefers: '7' },
    { requires: '1.+' },
    { requires: '[1,2)', rejects: ['1.2'] },
    { requires: '1' },
  ]);
  expect(api.dependencyConstraints[1].version).toEqual({ rejects: ['+'] });

  await build.run('generatePom -Presolved=1');
  expect(listIn(build, 'dependencies')).toContain('t raised 2 compile');
});

test("the project's details stay text, and are all that checkPublication asks", async () => {
  const description = '<b>Fast</b> & ünïcode 🧵 ]]> <!-- -->';
  const build = library((java, { pom, javadoc }, project) => {
    if (project.providers.property('bare').orUndefined()) {
      java.dependencies.api('t:a:1-SNAPSHOT');
      return javadoc.set(false);
    }
    pom.name.set('Loom');
    pom.description.set(`${description}\r\nMore.`);
    pom.url.set('https://example.org/?a=1&b=2');
    pom.licenses.add({ url: 'https://example.org/licence', name: 'MIT' });
    pom.developers.add({ id: 'one' }, { name: 'Two' });
    pom.scm.set({ url: 'https://example.org', connection: 'scm:git:https://example.org' });
    pom.properties.put('build.by', 'us');
  });
  await build.run('generatePom checkPublication', { environment: { TREADLE_SIGNING_KEY_ID: 'any' } });
  const pom = parseXml(build.read(POM));
  expect(pom.children.slice(5).map((element) => [element.tag, wordsOf(element)])).toEqual([
    ['name', 'Loom'],
    ['description', `${description}\nMore.`],
    ['url', 'https://example.org/?a=1&b=2'],
    ['licenses', 'MIT https://example.org/licence'],
    ['developers', 'one Two'],
    ['scm', 'scm:git:https://example.org https://example.org'],
    ['properties', 'us'],
  ]);

  const environment = { TREADLE_SIGNING_KEY: '', TREADLE_SIGNING_KEY_ID: '' };
  const { problems } = await build.runAndFail('checkPublication -Pbare=1', { environment });
  expect(problems[0].detail).toMatch(
    /^(pom\..*\n){6}There is no javadoc.*\n.*not signed.*\n.*snapshot t:a:1-SNAPSHOT\.$/,
  );
});

test('the metadata tasks are well behaved, and assemble makes no further jars', async () => {
  const build = library((java, publishing, { providers }) => {
    const given = (name, fallback) => providers.property(name).orElse(fallback);
    java.dependencies.api(given('dependency', 't:a:1').get());
    java.release.set(given('release', '17').map(Number));
    publishing.artifactId.set(given('name', 'a'));
    publishing.pom.url.set(given('url', 'a'));
    publishing.moduleMetadata.set(given('plain', '').map((text) => !text));
  }).write({ 'src/main/resources/a.txt': 'a' });
  const shared = { dependency: '-Pdependency=t:a:2', name: '-Pname=b' };
  const check = (task, changes) => checkTask(build, task, { cacheable: false, changes: { ...shared, ...changes } });
  expect(await check('generatePom', { url: '-Purl=b', marker: '-Pplain=1' })).toEqual({ inputFiles: [] });
  expect(await check('generateModuleMetadata', { release: '-Prelease=11' })).toEqual({
    inputFiles: ['src/main/resources/a.txt'],
  });
  await build.run('assemble');
  expect(build.list('build/libs')).toEqual(['test-1.0.jar']);
});

test.each([
  ['it has no group', (_, { groupId }) => groupId.set('')],
  ['it has no version', (_java, _publishing, project) => project.version.set(undefined)],
  ['"../up" is not a valid artifactId', (_, { artifactId }) => artifactId.set('../up')],
  ['"1.0\\n" is not a valid version', (_, { version }) => version.set('1.0\n')],
  ["it depends on ':lib', which is not", ({ dependencies }) => dependencies.api(':lib')],
  ["uses ':lib' as a platform, but it is a library", ({ dependencies }) => dependencies.api(platform(':lib'))],
  ['cannot be both a Java library and a platform', (_java, _publishing, project) => project.apply(javaPlatform)],
  ["A POM's developer has no 'emial'", (_, { pom }) => pom.developers.add({ emial: 'a' })],
  ['<name> holds the character U+0007', (_, { pom }) => pom.name.set('\u0007')],
  ["'a b' cannot be a name in a POM", (_, { pom }) => pom.properties.put('a b', 'c')],
  ["two of its files would be 'test-1.0.jar'", (_, { artifact }) => artifact('other.jar')],
  ['"a/b" is not a valid classifier', (_, { artifact }) => artifact('other.jar', { classifier: 'a/b' })],
  ['stands for 2 files', (_, { artifact }) => artifact(['a.txt', 'b.txt'])],
  ['there is no file', (_, { artifact }) => artifact('missing.txt')],
  ['must be an https:', (_, { repositories }) => repositories.maven(process.env.TREADLE_NO_SUCH_URL)],
  ['holds credentials', (_, { repositories }) => repositories.maven('http://a:b@127.0.0.1/')],
  ["not 'release'", (_, { repositories }) => repositories.maven('out', { only: 'release' })],
  ["project ':twin' is also org.example:twin:1.0", (_, { artifactId }) => artifactId.set('twin')],
])('nothing is published if %s', async (message, spoil) => {
  const others = { lib: (project) => project.apply(javaLibrary), twin: (project) => published(project) };
  const build = library((java, publishing, project) => {
    publishing.repositories.maven('out');
    spoil(java, publishing, project);
  }, others);
  expect((await build.runAndFail(':publish')).output).toContain(message);
  expect(build.exists('out')).toBe(false);
});

test('a project without Java publishes its files, and must have some and a repository', async () => {
  const build = diskBuild((project) => {
    const publishing = published(project);
    if (project.providers.property('zip').orUndefined()) publishing.artifact(project.tasks.register('site', Zip));
  });
  expect((await build.runAndFail('generatePom')).output).toContain('it has nothing to publish');
  expect((await build.runAndFail('publish')).output).toContain('it names no repository');
  await build.run('generatePom -Pzip=1');
  expect(at(parseXml(build.read(POM)), 'packaging').text).toBe('zip');
  expect(build.read(POM)).not.toContain('gradle-metadata');
});

test("a platform of the build's own supplies, raises and enforces versions", async () => {
  const user = (notation) => (project) => {
    const java = project.apply(javaLibrary);
    java.repositories.maven('../repository');
    java.dependencies.api(notation, 't:a', 't:b:2', 't:c:1');
  };
  const build = diskBuild({
    plain: user(platform(':bom')),
    enforced: user(enforcedPlatform(':bom')),
    bom: (project) => {
      const { dependencies } = project.apply(javaPlatform);
      dependencies.api(constraint('t:a:1'), constraint(':plain'), platform(':inner'));
      dependencies.runtime(constraint('t:c:2'));
      if (project.providers.property('library').orUndefined()) dependencies.api('t:a:1');
    },
    inner: (project) => project.apply(javaPlatform).dependencies.api(constraint('t:b:1')),
  });
  const repository = new MavenRepository(build.path('repository'));
  for (const module of ['a:1', 'b:1', 'b:2', 'c:1', 'c:2']) repository.publish(`t:${module}`);
  const result = await build.run('dependencies');
  const chosen = (path, configuration) => {
    const tree = result
      .task(`${path}:dependencies`)
      .output.split('\n\n')
      .find((text) => text.startsWith(configuration));
    return [...tree.matchAll(/^\S--- t:(\w).*?(\d)$/gm)].map(([, name, version]) => name + version).join(' ');
  };
  expect(chosen(':plain', 'compileClasspath')).toBe('a1 b2 c1');
  expect(chosen(':plain', 'runtimeClasspath')).toBe('a1 b2 c2');
  expect(chosen(':enforced', 'runtimeClasspath')).toBe('a1 b1 c2');
  expect((await build.runAndFail('help -Plibrary=1')).output).toContain('cannot depend on a library');
});
