import { compareVersions } from '@treadle/maven/host';
import { array, quoted } from '../../scripts/code.ts';
import type { Adder } from '../../scripts/statement.ts';
import type { Module } from '../model/module.ts';
import { childOf, type Settings, settingsOfDefault, wordsOf } from '../model/plugin-settings.ts';
import { globOf } from './patterns.ts';
import { codeOfLazyValue, codeOfValue, ONLY_MAVEN_KNOWS } from './values.ts';

const WITHOUT_EFFECT = `trimStackTrace redirectTestOutputToFile printSummary useFile reportFormat useSystemClassLoader
  useManifestOnlyJar useModulePath failIfNoTests failIfNoSpecifiedTests encoding disableXmlReport`;

export async function translateSurefire(module: Module): Promise<void> {
  const settings = settingsOfDefault(module, 'maven-surefire-plugin', 'test');
  const add = module.script.onTask('test');
  const patterns = choosePatterns(settings, add);
  for (const [name, property] of Object.entries({ groups: 'includeTags', excludedGroups: 'excludeTags' })) {
    const tags = settings.text(name, name)?.split(',') ?? [];
    for (const tag of tags) add(`task.${property}.add`, [quoted(tag.trim())], { kind: 'item' });
  }
  setUpJvm(module, settings, add);
  setUpForks(settings, add);
  const skips = [settings.flag('skip', 'maven.test.skip'), settings.flag('skipTests', 'skipTests')];
  const comment = 'The POM skips the tests.';
  if (module.value('maven.test.skip') === 'true')
    module.script.onTask('compileTestJava')('task.onlyIf', ['() => false'], { comment });
  if (skips.includes(true)) add('task.onlyIf', ['() => false'], { comment });
  settings.ignore(WITHOUT_EFFECT);
  settings.leaveOutRest();
  await suitSources(module, patterns, add);
}

/** Returns the patterns, over source files. */
function choosePatterns(settings: Settings, add: Adder): Record<'include' | 'exclude', string[]> {
  const read = (name: string): string[] =>
    settings
      .list(name)
      .flatMap((item) => (item.includes('%regex[') ? item : item.split(',')))
      .map((item) => item.trim())
      .filter((item) => {
        const isPlain = !/%regex\[|#/.test(item);
        if (!isPlain) settings.leaveOut(name, `'${item}' is not a pattern of files.`);
        return item && isPlain;
      });
  const [includes, excludes] = [read('includes'), read('excludes')];
  const include = includes.filter((item) => !item.startsWith('!')).map(classGlobOf);
  const exclude = [...excludes, ...includes.filter((item) => item.startsWith('!'))].map(classGlobOf);
  const isOld = compareVersions(settings.plugin?.version ?? '3', '2.20') < 0;
  const comment = include.length === 0 ? "These are Surefire's default patterns." : undefined;
  if (include.length === 0) include.push('**/Test*.class', `**/*{Test,${isOld ? '' : 'Tests,'}TestCase}.class`);
  if (!settings.list('excludes').length) exclude.push('**/*$*');
  add('task.includes.set', [array(include.map(quoted))], { comment });
  add('task.excludes.set', [array(exclude.map(quoted))]);
  const ofSources = (globs: string[]): string[] => globs.map((glob) => glob.replace(/\.class$/, '.java'));
  return { include: ofSources(include), exclude: ofSources(exclude) };
}

/** Surefire takes `Foo`, `a.b.Foo` and `a/b/Foo.java` alike, in any folder. */
function classGlobOf(pattern: string): string {
  const stem = globOf(pattern.replace(/^!/, '').replace(/\.(java|class|\*)$/, '')).replace(/\.(?=[^.])/g, '/');
  const whole = stem.replace(/(^|\/)\*\*$/, '$1**/*').replace(/\/$/, '/**/*');
  return `${whole.startsWith('**/') ? '' : '**/'}${whole}.class`;
}

function setUpJvm(module: Module, settings: Settings, add: Adder): void {
  // Plugins such as JaCoCo's set these properties while Maven runs. They are listed as plugins.
  const line = (settings.text('argLine', 'argLine') ?? '').replace(
    /(?<=^|\s)[@$]\{([^}]+)\}(?=\s|$)/g,
    (whole, name) => (name.startsWith('env.') ? whole : (module.value(name) ?? '')),
  );
  const args = wordsOf(line).flatMap((word) => {
    const code = word.includes('@{') ? undefined : codeOfValue(module, word);
    if (!code) settings.leaveOut('argLine', `'${word.split('=')[0]}' is dropped. ${ONLY_MAVEN_KNOWS}`);
    return code ?? [];
  });
  if (settings.flag('enableAssertions', 'enableAssertions') === false) args.push("'-da'");
  if (args.length > 0) add('task.jvmArgs.add', args);

  const put = (setting: string, property: string, entries: readonly [string, string][]): void => {
    for (const [name, value] of entries) {
      const code = codeOfLazyValue(module, value);
      if (code) add(`task.${property}.put`, [quoted(name), code]);
      else settings.leaveOut(setting, `'${name}' is dropped. ${ONLY_MAVEN_KNOWS}`);
    }
  };
  const oldStyle = (settings.element('systemProperties')?.children ?? []).map((one): [string, string] => [
    childOf(one, 'name')?.value ?? one.name,
    childOf(one, 'value')?.value ?? one.value ?? '',
  ]);
  put('systemProperties', 'systemProperties', oldStyle);
  put('systemPropertyVariables', 'systemProperties', settings.entries('systemPropertyVariables'));
  put('environmentVariables', 'environment', settings.entries('environmentVariables'));

  const folder = settings.text('workingDirectory');
  if (folder && module.isGenerated(folder)) settings.leaveOut('workingDirectory', "Tests run in the project's folder.");
  else if (folder) add('task.workingDirectory.set', [quoted(module.relative(folder))]);
}

function setUpForks(settings: Settings, add: Adder): void {
  const forks = settings.text('forkCount', 'forkCount') ?? '1';
  if (!/^\d+$/.test(forks)) settings.leaveOut('forkCount', 'Set maxParallelForks to a number.');
  else if (Number(forks) > 1) add('task.maxParallelForks.set', [String(Number(forks))]);
  if (settings.flag('reuseForks', 'reuseForks') === false) settings.leaveOut('reuseForks', 'Test classes share a JVM.');
  const seconds = Number(settings.text('forkedProcessTimeoutInSeconds', 'surefire.timeout'));
  if (Number.isFinite(seconds) && seconds > 0) add('task.timeoutSeconds.set', [String(seconds)]);
}

/** Some of what Surefire always does is written down only where the tests seem to rely on it. */
async function suitSources(module: Module, patterns: Record<string, string[]>, add: Adder): Promise<void> {
  const chosen = new Set((await module.filesIn(module.sources.test, patterns)).map(({ path }) => path));
  let hasTests = false;
  for (const { path } of await module.filesIn(module.sources.test, { include: '**/*.java' })) {
    const text = await module.read(path);
    hasTests ||= chosen.has(path) && /@(\w+\.)*\w*Test\b|\bextends\s+TestCase\b/.test(text);
    if (text.includes('"basedir"'))
      add('task.systemProperties.put', ["'basedir'", 'project.layout.projectDirectory.path']);
    if (/"(\.\/)?target\/test-classes\b/.test(text)) copyResourcesToTarget(module, add);
    const index = text.search(/"(\.\/)?target\/(?!test-classes\b)[^"]*"/);
    if (index >= 0) {
      const place = { file: path, line: text.slice(0, index).split('\n').length };
      module.leaveOut(`This test names Maven's folder 'target'. Treadle's is '${module.buildFolder}'.`, place);
    }
  }
  if (chosen.size > 0 && !hasTests) add('task.failOnNoTests.set', ['false']);
}

/** Only a copy goes there. If that folder were on the class path, classes that Maven has left in it would be too. */
function copyResourcesToTarget({ script }: Module, add: Adder): void {
  const name = "'copyTestResourcesToTarget'";
  const configure = "(task) => task.from(java.tasks.processTestResources).into('target/test-classes')";
  const comment = 'Some tests read their resources from where Maven puts them.';
  script.in('tasks')('project.tasks.register', [name, 'Copy', configure], { comment });
  add('task.dependsOn', [name]);
}
