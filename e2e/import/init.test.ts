import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { dependency, MavenRepository, manages, needs } from '../support/maven-repository.ts';
import { treeOf } from '../support/on-disk.ts';
import { Workspace } from '../support/workspace.ts';

const IMPORT = 'init --from maven';
const pom = (name, xml = '') => `<project>
<modelVersion>4.0.0</modelVersion>
<groupId>t</groupId><artifactId>${name}</artifactId><version>1</version>
${xml}
</project>
`;
const aggregator = (modules, xml = '') =>
  pom(
    'all',
    `<packaging>pom</packaging><modules>${modules.map((one) => `<module>${one}</module>`).join('')}</modules>${xml}`,
  );
const plugin = (name, configuration, more = '') =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><configuration>${configuration}</configuration>${more}</plugin>`;
const building = (...plugins) => `<build><plugins>${plugins.join('')}</plugins></build>`;
const manifest = (entries) => plugin('jar', `<archive><manifestEntries>${entries}</manifestEntries></archive>`);

test('a POM means the same however it is saved', async () => {
  const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n${text}`;
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const ways = {
    clean: (text) => declared('UTF-8', text),
    bom: (text) => `\uFEFF${declared('UTF-8', text)}`,
    crlf: (text) => text.replaceAll('\n', '\r\n'),
    little: (text) => utf16(declared('UTF-16', text)),
    big: (text) => utf16(declared('UTF-8', text)).swap16(),
    latin: (text) => Buffer.from(declared('ISO-8859-1', text), 'latin1'),
    undeclared: (text) => Buffer.from(text, 'latin1'),
  };
  const build = new Workspace({ 'pom.xml': aggregator(Object.keys(ways)) });
  for (const [name, save] of Object.entries(ways))
    build.write({ [`${name}/pom.xml`]: save(pom(name, building(manifest('<Vendor>Café\n  Zoë</Vendor>')))) });

  const { stdout } = await build.succeed(IMPORT);
  expect(build.read('buildSrc/src/java-conventions.ts')).toContain("task.manifest.attributes({ Vendor: 'Café Zoë' })");
  for (const name of Object.keys(ways)) expect(build.read(`${name}/build.treadle.ts`)).not.toContain('java.');
  expect(stdout.match(/\S+(?= Its bytes do not fit)/g)).toEqual(['undeclared/pom.xml:']);
});

test("a POM's text stays text, and no secret or path of the machine is written down", async () => {
  const text = "'); process.exit(3); (' `$` \\ \" */ \u2028 platform(x)";
  const folder = "it's [a] module";
  const entries = `<Text>${text}</Text><Path>${text} \${basedir}/a</Path><Key>\${env.SHOP_KEY}</Key><At>\${maven.build.timestamp}</At><On>\${os.name}</On><In>\${java.home}</In>`;
  const resources = '<resources><resource><directory>in</directory><filtering>true</filtering></resource></resources>';
  const repository = '<repository><id>private</id><url>http://ada:hunter2@127.0.0.1:9/</url></repository>';
  const build = new Workspace({
    'pom.xml': aggregator([folder]),
    [`${folder}/pom.xml`]: pom(
      'odd',
      `<properties><text>${text}</text></properties><repositories>${repository}</repositories>
      ${needs(dependency('t:tools:1', '<scope>system</scope><systemPath>${java.home}/tools.jar</systemPath>'))}
      <build>${resources}<plugins>${manifest(entries)}</plugins></build>`,
    ),
    [`${folder}/in/a.txt`]: '${text}|@project.version@|${unknown}|${user.home}',
    [`${folder}/in/a.png`]: '${text}',
    [`${folder}/build/notes.txt`]: 'mine',
    '.gitignore': 'target\n',
  });
  build.env = { SHOP_KEY: 'hunter2' };
  const before = treeOf(fs, build.root);
  const { output } = await build.succeed(IMPORT);
  expect(treeOf(fs, build.root)).toMatchObject(before);
  const script = build.read(`${folder}/build.treadle.ts`);
  expect(script + output).not.toContain('hunter2');
  expect(script).not.toContain(build.root);
  for (const part of [
    "'At' is dropped",
    "'On' is dropped",
    "'In' is dropped",
    'The dependency t:tools. Its <systemPath>',
    "The repository 'private'",
    'in/a.txt: The value of ${user.home}',
  ])
    expect(output).toContain(part);

  await build.succeed('checkScripts');
  await build.succeed('--no-daemon clean jar');
  const inJar = (name) => build.tool('unzip', ['-p', 'odd-1.jar', name], { cwd: `${folder}/target/treadle/libs` });
  const attributes = inJar('META-INF/MANIFEST.MF').replaceAll('\r\n ', '');
  expect(attributes).toContain(`Text: ${text}\r\nPath: ${text} ${build.path(`${folder}/a`)}\r\nKey: hunter2`);
  expect([inJar('a.txt'), inJar('a.png')]).toEqual([`${text}|1|\${unknown}|\${user.home}`, '${text}']);
  expect(build.read(`${folder}/build/notes.txt`)).toBe('mine');
  expect((await build.fail(IMPORT)).stderr).toContain('Nothing was written.');
});

test("where Maven's rules give other class paths than Treadle's, the scripts keep Maven's", async () => {
  const build = new Workspace();
  const repository = new MavenRepository(build.path('repo'));
  const exclusion =
    '<exclusions><exclusion><groupId>t</groupId><artifactId>noise</artifactId></exclusion></exclusions>';
  for (const leaf of ['low:1', 'low:2', 'noise:1', 'api:1', 'part:1', 'maybe:1', '3d_2.13:1'])
    repository.publish(`t:${leaf}`);
  repository.publish('t:shared:1', needs(dependency('t:noise:1')));
  repository.publish('t:left:1', needs(dependency('t:shared:1'), dependency('t:low:2'), dependency('t:api:1')));
  repository.publish('t:right:1', needs(dependency('t:shared:1'), dependency('t:maybe:1')));
  repository.publish('t:parent:1', manages(dependency('t:right:1')));
  const parent =
    '<parent><groupId>t</groupId><artifactId>parent</artifactId><version>1</version><relativePath/></parent>';
  const url = pathToFileURL(build.path('repo'));
  build.write({
    'pom.xml': aggregator(['app', 'set', 'bom']),
    'bom/pom.xml': pom('bom', manages(dependency('t:low:1'))),
    'set/pom.xml': pom('set', `<packaging>pom</packaging>${needs(dependency('t:part:1'))}`),
    'app/pom.xml': pom(
      'app',
      parent +
        `<repositories><repository><id>central</id><url>${url}</url></repository></repositories>` +
        `<dependencyManagement>${needs(dependency('t:bom:1', '<type>pom</type><scope>import</scope>'))}</dependencyManagement>` +
        needs(
          dependency('t:left:1', exclusion),
          dependency('t:right'),
          dependency('t:maybe:1', '<optional>true</optional>'),
          dependency('t:api:1', '<scope>provided</scope>'),
          dependency('t:set:1', '<type>pom</type>'),
          dependency('t:3d_2.13:1', '<scope>test</scope>'),
        ),
    ),
  });
  await build.succeed(IMPORT);
  const script = build.read('app/build.treadle.ts');
  for (const part of [
    "java.repositories.maven('../repo')",
    "api(platform(java.libs.parent), excluding(java.libs.left, 't:noise'), java.libs.right)",
    'testImplementation(java.libs.lib3d213)',
    "implementation.force('t:low:1')",
    "implementation.exclude('t:noise')",
    "runtimeClasspath.exclude('t:api')",
    'api(java.libs.part)',
  ])
    expect(script).toContain(part);
  expect(build.read('libs.versions.toml')).toContain('right = { module = "t:right" }');
});

test.each([
  ['a tag that is not closed', pom('a', '<name>A</nam>'), 'a/pom.xml:4', 'end tag name </nam>'],
  ['a dependency without a version', pom('a', `\n${needs(dependency('t:b'))}`), 'a/pom.xml:5', 't:b:jar is missing'],
  ['a module that is not there', undefined, 'pom.xml:4', "The module 'a' has no POM."],
])('%s is reported with its file and line', async (_, text, place, cause) => {
  const build = new Workspace({ 'pom.xml': aggregator(['a']), ...(text && { 'a/pom.xml': text }) });
  const before = treeOf(fs, build.root);
  const { stderr } = await build.fail(IMPORT);
  expect(stderr).toContain(`at ${place}`);
  expect(stderr).toContain(cause);
  expect(treeOf(fs, build.root)).toEqual(before);
});

test('external entities are never read', async () => {
  const build = new Workspace({ 'private.txt': 'hunter2' });
  const server = await new MavenRepository(join(build.base, 'server')).put('a.dtd', '').serve();
  const entities = `<!ENTITY near SYSTEM "${pathToFileURL(build.path('private.txt'))}"><!ENTITY far SYSTEM "${server.url}a.dtd">`;
  build.write({
    'pom.xml': `<!DOCTYPE project SYSTEM "${server.url}a.dtd" [${entities}]>\n${pom('a', '<name>&near;&far;</name>')}`,
  });
  const { stderr } = await build.fail(IMPORT);
  expect(stderr).toMatch(/at pom.xml:5[\s\S]*Entities of a DTD are never read/);
  expect(stderr).not.toContain('hunter2');
  expect(server.requests).toEqual([]);
});

test.each([
  ['', 1, 'There is no pom.xml'],
  [' --type plugin', 2, 'Leave out --type'],
])('init --from maven%s is refused in an empty folder', async (more, code, message) => {
  expect((await new Workspace().fail(IMPORT + more, { code })).stderr).toContain(message);
});
