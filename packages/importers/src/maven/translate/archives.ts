import { escaped, object, quoted } from '../../scripts/code.ts';
import type { Adder } from '../../scripts/statement.ts';
import type { Module } from '../model/module.ts';
import { type Settings, settingsOfDefault, settingsOfGoal, wordsOf } from '../model/plugin-settings.ts';
import { manifestOf } from './manifest.ts';
import { globOf } from './patterns.ts';
import { ONLY_MAVEN_KNOWS } from './values.ts';

const MANIFEST = 'META-INF/MANIFEST.MF';

/** The jar, and those of the tests, the sources and the documentation. */
export async function translateArchives(module: Module): Promise<void> {
  const { script, pom } = module;
  const add = script.in('tasks');
  const main = settingsOfDefault(module, 'maven-jar-plugin', 'jar');
  const onJar = script.onTask('jar');
  const finalName = main.text('finalName') ?? module.value('project.build.finalName') ?? '';
  const classifier = main.text('classifier');
  const fileName = `${[finalName, classifier].filter(Boolean).join('-')}.jar`;
  if (finalName.includes('${')) module.leaveOut(`<finalName>. ${ONLY_MAVEN_KNOWS}`);
  else if (finalName !== `${pom.name}-${pom.version}`)
    onJar('task.archiveFileName.set', [codeOfName(module, fileName)]);
  else if (classifier) onJar('task.archiveClassifier.set', [quoted(classifier)]);
  await translateJar(module, main, onJar, pom.resources);

  for (const settings of settingsOfGoal(module, 'maven-jar-plugin', 'test-jar')) {
    const isEmpty =
      (await module.filesIn([...module.sources.test, ...pom.testResources.map((one) => one.directory)])).length === 0;
    if (settings.flag('skip') || (isEmpty && settings.flag('skipIfEmpty'))) continue;
    const before = script.statements.length;
    await translateJar(module, settings, script.in('tasks', 'java.withTestJar().configure'), pom.testResources);
    if (script.statements.length === before) add('java.withTestJar', []);
  }
  for (const settings of settingsOfGoal(module, 'maven-source-plugin', 'jar', 'jar-no-fork')) {
    if (!settings.flag('skipSource', 'maven.source.skip')) add('java.withSourcesJar', []);
    settings.ignore('attach');
    settings.leaveOutRest();
  }
  for (const settings of settingsOfGoal(module, 'maven-javadoc-plugin', 'jar')) {
    if (settings.flag('skip', 'maven.javadoc.skip')) continue;
    add('java.withJavadocJar', []);
    translateJavadoc(settings, script.onTask('javadoc'));
  }
}

/** A name that has the version in it follows the version. */
function codeOfName({ pom }: Module, name: string): string {
  const parts = name.split(`-${pom.version}`).map((part) => escaped(part, /[`\\$]/g));
  return parts.length === 2 ? `project.version.map((version) => \`${parts[0]}-\${version}${parts[1]}\`)` : quoted(name);
}

async function translateJar(
  module: Module,
  settings: Settings,
  add: Adder,
  resources: Module['pom']['resources'],
): Promise<void> {
  const attributes = await manifestOf(module, settings);
  if (attributes.length > 0) add('task.manifest.attributes', [object(attributes)]);
  for (const [setting, method] of Object.entries({ includes: 'include', excludes: 'exclude' }))
    for (const pattern of settings.list(setting)) add(`task.${method}`, [quoted(globOf(pattern))], { kind: 'item' });
  // Maven writes a manifest of its own over one among the resources.
  for (const { directory } of resources) {
    if (!module.isGenerated(directory) && (await module.exists(`${directory}/${MANIFEST}`)))
      add('task.exclude', [quoted(MANIFEST)], { kind: 'item' });
  }
  settings.ignore('forceCreation outputTimestamp skipIfEmpty');
  settings.leaveOutRest();
}

function translateJavadoc(settings: Settings, add: Adder): void {
  const doclint = settings.text('doclint', 'doclint');
  const given = [settings.text('additionalparam', 'additionalparam'), ...settings.list('additionalOptions')];
  const options = new Set([
    ...(doclint ? [`-Xdoclint:${doclint}`] : []),
    ...given.flatMap((one) => wordsOf(one ?? '')),
  ]);
  const known = [...options].filter((option) => !option.includes('${'));
  if (known.length > 0) add('task.options.add', known.map(quoted));
  settings.ignore('quiet debug source release encoding docencoding charset attach detectJavaApiLink notimestamp');
  settings.leaveOutRest();
}
