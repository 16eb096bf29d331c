import { memoryBuild } from '@treadle/testkit';
import { expect, test } from 'vitest';
import { LeftOut } from '../src/maven/model/left-out.ts';
import { Module } from '../src/maven/model/module.ts';
import { translateArchives } from '../src/maven/translate/archives.ts';
import { translateCompiler } from '../src/maven/translate/compiler.ts';
import { listLeftovers } from '../src/maven/translate/leftovers.ts';
import { translateResources } from '../src/maven/translate/resources.ts';
import { translateSources } from '../src/maven/translate/sources.ts';
import { translateSurefire } from '../src/maven/translate/surefire.ts';
import { scriptsOf } from '../src/scripts/files.ts';

const place = { published: 'parent' };
const element = (name, content) => {
  if (typeof content === 'string') return { name, value: content, children: [], place };
  const entries = Array.isArray(content) ? content.map((item) => ['item', item]) : Object.entries(content);
  return { name, children: entries.map(([key, value]) => element(key, value)), place };
};
const plugin = (name, configuration, { goal, ...more } = {}) => ({
  name: name.endsWith('-plugin') ? name : `maven-${name}-plugin`,
  configuration: element('configuration', configuration),
  executions: goal ? [{ id: 'extra', goals: [goal], place }] : [],
  place,
  ...more,
});
const resource = (directory, more) => ({ directory, includes: [], excludes: [], ...more });

/** The script and the list that an effective POM gives, as one text. */
async function translated({ files = {}, values, ...pom }) {
  let text = '';
  const translate = async (project) => {
    const folders = {
      directory: 'target',
      outputDirectory: 'target/classes',
      testOutputDirectory: 'target/test-classes',
    };
    const sources = { sourceDirectory: 'src/main/java', testSourceDirectory: 'src/test/java' };
    const paths = Object.entries({ ...folders, ...sources }).map(([key, path]) => [
      `project.build.${key}`,
      project.file(path).path,
    ]);
    const leftOut = new LeftOut(project.context.rootDirectory);
    const module = new Module(
      {
        ...{ file: project.file('pom.xml').path, name: 'a', version: '1.2', packaging: 'jar' },
        ...{ plugins: [], managedPlugins: [], profiles: [], otherParts: [], filters: [] },
        ...{ resources: [resource('src/main/resources')], testResources: [resource('src/test/resources')] },
        values: { ...Object.fromEntries(paths), 'project.build.finalName': 'a-1.2', ...values },
        ...pom,
      },
      project,
      leftOut,
    );
    await translateSources(module);
    translateCompiler(module, 17);
    for (const step of [translateResources, translateSurefire, translateArchives, listLeftovers]) await step(module);
    text = [scriptsOf('a', [module])['build.treadle.ts'], ...leftOut.lines()].join('\n');
  };
  await memoryBuild((project) => project.tasks.register('t', (task) => task.doLast(() => translate(project))))
    .write(files)
    .run('t');
  return text;
}

test.each([
  [{ plugins: [plugin('compiler', { source: '1.8', target: '1.8' })] }, ['release.set(8)', 'checkApi.set(false)']],
  [{ values: { 'maven.compiler.target': '1.5' } }, ['release.set(8)', "version '1.5'. JDK 17 cannot compile"]],
  [
    { plugins: [plugin('compiler', { release: '11', testRelease: '17', encoding: 'Cp1252', debug: 'false' })] },
    ['compileTestJava.configure((task) => task.release.set(17))', "encoding.set('Cp1252')", '<debug> of'],
  ],
  [
    { plugins: [plugin('compiler', { compilerArgs: ['-Werror', '-J-Xmx1g'] }, { version: '3.8.1' })] },
    ["compilerArgs.add('-Werror', '-nowarn')", 'takes no -J'],
  ],
  [
    { plugins: [plugin('surefire', { includes: ['a.b.*Spec, !Slow*.java', '%regex[.*]'] })] },
    ["includes.set(['**/a/b/*Spec.class'])", "excludes.set(['**/Slow*.class', '**/*$*'])", "'%regex[.*]' is not"],
  ],
  [{ plugins: [plugin('surefire', {}, { version: '2.12.4' })] }, ["'**/*{Test,TestCase}.class'"]],
  [
    { plugins: [plugin('surefire', { argLine: '@{argLine} -Dlog=target/test-classes/l.xml', forkCount: '2' })] },
    ["jvmArgs.add(`-Dlog=${project.file('build/resources/test/l.xml').path}`)", 'maxParallelForks.set(2)'],
  ],
  [
    { files: { 'src/test/java/TestUtil.java': 'class TestUtil { String a = "basedir",\n b = "target/x"; }' } },
    ['failOnNoTests.set(false)', "put('basedir'", "TestUtil.java:2: This test names Maven's folder"],
  ],
  [
    { plugins: [plugin('build-helper-maven-plugin', { sources: ['more', 'target/made'] }, { goal: 'add-source' })] },
    ["main.java.srcDir('more')", 'The sources in target/made, which a plugin writes'],
  ],
  [
    {
      files: { 'made/V.java': 'class V { String v = "${project.version}"; }' },
      values: { 'project.version': '1.2' },
      plugins: [plugin('templating-maven-plugin', { testSourceDirectory: 'made' }, { goal: 'filter-test-sources' })],
    },
    [
      "test.java.srcDir(project.tasks.register('filterTestSources', Sync))",
      "task.from('made', { replace: { '${project.version}': project.version } })",
    ],
  ],
  [
    { files: { LICENSE: '' }, resources: [resource('.', { includes: ['LICENSE', 'NOTICE'], targetPath: 'META-INF' })] },
    ['resources.srcDirs.setFrom()', "task.from('LICENSE', { into: 'META-INF' })"],
  ],
  [
    {
      files: { 'src/main/resources/a': '#x# \\#x# ${x}', 'src/main/resources/.gitignore': '' },
      values: { x: 'y' },
      resources: [resource('src/main/resources', { filtering: true })],
      plugins: [plugin('resources', { delimiters: ['#'], useDefaultDelimiters: 'false', escapeString: '\\' })],
    },
    ["task.replace({ '#x#': 'y', '\\\\#x#': '#x#' })", "resources.exclude('**/.gitignore')"],
  ],
  [
    { files: { 'a/x': '', 'b/x': '' }, resources: [resource('a'), resource('b')] },
    ["srcDirs.setFrom('a')", "task.from('b')", "duplicatesStrategy.set('keep-last')"],
  ],
  [
    {
      files: { 'src/main/resources/META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\r\nMain-Class: a.\r\n B\r\n' },
      plugins: [plugin('jar', { archive: { manifestFile: 'target/classes/META-INF/MANIFEST.MF', index: 'true' } })],
    },
    ["attributes({ 'Main-Class': 'a.B' })", "exclude('META-INF/MANIFEST.MF')", '<index> of maven-jar-plugin'],
  ],
  [
    { plugins: [plugin('shade', {}, { goal: 'shade' }), plugin('compiler', {}, { goal: 'compile' })] },
    ['maven-shade-plugin (shade). A FatJar', "The execution 'extra' of maven-compiler-plugin"],
  ],
])('the settings of case %# are translated or listed', async (pom, expected) => {
  const text = await translated(pom);
  for (const part of expected) expect(text).toContain(part);
});
