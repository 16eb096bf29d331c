import { compareVersions } from '@treadle/maven/host';
import { quoted } from '../../scripts/code.ts';
import type { Adder } from '../../scripts/statement.ts';
import type { Module } from '../model/module.ts';
import { type Settings, settingsOfDefault, wordsOf } from '../model/plugin-settings.ts';
import { codeOfValue, ONLY_MAVEN_KNOWS } from './values.ts';

type Goal = 'compile' | 'testCompile';

const WITHOUT_EFFECT = `fork useIncrementalCompilation optimize verbose meminitial maxmem staleMillis
  forceJavacCompilerUse forceLegacyJavacApi compilerVersion showCompilationChanges createMissingPackageInfoClass
  annotationProcessorPaths annotationProcessorPathsUseDepMgmt`;
/** Each goal reads its own of these, and inherits the other's. */
const OF_EITHER_GOAL = `includes excludes testIncludes testExcludes testRelease testSource testTarget
  compilerArgument compilerArguments testCompilerArgument testCompilerArguments`;
/** What the compiler plugin compiles for, since its version 3.11, if nothing is said. */
const DEFAULT_RELEASE = 8;

const settingsOf = (module: Module, goal: Goal): Settings => settingsOfDefault(module, 'maven-compiler-plugin', goal);

/** The Java version to compile for, and whether Maven holds the sources to that version's API. */
export function languageLevelOf(module: Module, goal: Goal, jdk: number): { release: number; checksApi: boolean } {
  const settings = settingsOf(module, goal);
  const read = (name: string): string | undefined => {
    const forTests = `test${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    const general = settings.text(name, `maven.compiler.${name}`);
    return (goal === 'testCompile' && settings.text(forTests, `maven.compiler.${forTests}`)) || general;
  };
  const [release, target, source] = ['release', 'target', 'source'].map(read);
  const text = release ?? target ?? source;
  const wanted = text === undefined ? DEFAULT_RELEASE : Number(text.replace(/^1\.(?=\d)/, ''));
  const oldest = jdk >= 20 ? 8 : jdk >= 12 ? 7 : 6;
  if (Number.isInteger(wanted) && wanted >= oldest) return { release: wanted, checksApi: release !== undefined };
  const why = Number.isInteger(wanted) ? `JDK ${jdk} cannot compile for it` : 'It is not a version';
  module.leaveOut(`The Java version '${text}'. ${why}, so ${DEFAULT_RELEASE} is used.`, settings.place);
  return { release: DEFAULT_RELEASE, checksApi: release !== undefined };
}

export function translateCompiler(module: Module, jdk: number): void {
  const { script } = module;
  const [main, tests] = [callsFor(module, 'compile', jdk), callsFor(module, 'testCompile', jdk)];
  const { release } = languageLevelOf(module, 'compile', jdk);
  script.in('project')('java.release.set', [String(release)]);
  const testRelease = languageLevelOf(module, 'testCompile', jdk).release;
  if (testRelease !== release) tests.unshift(['task.release.set', [String(testRelease)]]);

  const isIn = (calls: readonly Call[], call: Call): boolean => calls.some((other) => String(other) === String(call));
  for (const call of main) (isIn(tests, call) ? script.onEvery('JavaCompile') : script.onTask('compileJava'))(...call);
  for (const call of tests) if (!isIn(main, call)) script.onTask('compileTestJava')(...call);
}

type Call = Parameters<Adder>;

function callsFor(module: Module, goal: Goal, jdk: number): Call[] {
  const settings = settingsOf(module, goal);
  const calls: Call[] = [];
  const args = argumentsOf(settings, goal);
  const { release, checksApi } = languageLevelOf(module, goal, jdk);
  // For the JDK's own version the two ways differ only in that --release allows no look inside the JDK.
  if (!checksApi && (release < jdk || args.some((arg) => arg.startsWith('--add-exports')))) {
    const comment = 'The POM has no <release>, so the sources may use a newer API than that of their release.';
    calls.push(['task.checkApi.set', ['false'], { comment }]);
  }
  const encoding = settings.text('encoding', 'encoding') ?? module.value('project.build.sourceEncoding');
  if (encoding && !/^utf-?8$/i.test(encoding)) calls.push(['task.encoding.set', [quoted(encoding)]]);

  const codes = args.flatMap((arg) => {
    const code = arg.startsWith('-J') ? undefined : codeOfValue(module, arg);
    const why = arg.startsWith('-J') ? 'The compiler runs in a shared JVM, which takes no -J.' : ONLY_MAVEN_KNOWS;
    if (!code) settings.leaveOut('compilerArgs', `An argument is dropped. ${why}`);
    return code ?? [];
  });
  if (codes.length > 0) calls.push(['task.compilerArgs.add', codes]);

  if (settings.text('compilerId', 'maven.compiler.compilerId')?.match(/^(?!javac$)/))
    settings.leaveOut('compilerId', "The JDK's javac is used.");
  if (settings.text('proc', 'maven.compiler.proc') === 'only') settings.leaveOut('proc');
  settings.ignore(WITHOUT_EFFECT);
  settings.ignore(OF_EITHER_GOAL);
  settings.leaveOutRest();
  return calls;
}

function argumentsOf(settings: Settings, goal: Goal): string[] {
  const isOn = (name: string): boolean | undefined => settings.flag(name, `maven.compiler.${name}`);
  const forTests = (name: string): string =>
    goal === 'testCompile' && settings.element(`testCompiler${name}`) ? `testCompiler${name}` : `compiler${name}`;
  const debugLevel = settings.text('debuglevel', 'maven.compiler.debuglevel');
  const isWhole = !debugLevel || ['lines', 'vars', 'source'].every((part) => debugLevel.includes(part));
  if (isOn('debug') === false) settings.leaveOut('debug', 'Classes have all debug information.');
  else if (!isWhole) settings.leaveOut('debuglevel', 'Classes have all debug information.');
  const processors = settings.list('annotationProcessors');
  const single = settings.text(forTests('Argument')) ?? '';
  const args = [
    isOn('parameters') && '-parameters',
    isOn('enablePreview') && '--enable-preview',
    isOn('showDeprecation') && '-deprecation',
    isOn('failOnWarning') && '-Werror',
    ...(processors.length > 0 ? ['-processor', processors.join(',')] : []),
    ...settings.entries(forTests('Arguments')).flatMap(([name, value]) => {
      const flag = name.startsWith('-') ? name : `-${name}`;
      return flag.startsWith('-A') && value ? `${flag}=${value}` : [flag, value];
    }),
    // A plugin's options belong to its own argument.
    ...(single.startsWith('-Xplugin:') ? [single] : wordsOf(single)),
    ...settings.list('compilerArgs').map((arg) => arg.replace(/\s*\n\s*/g, ' ')),
  ];
  // Until version 3.11 the plugin hid warnings unasked. That matters only where they would be errors.
  const isOld = compareVersions(settings.plugin?.version ?? '3.11', '3.11') < 0;
  const showsWarnings = isOn('showDeprecation') || (isOn('showWarnings') ?? !isOld);
  if (!showsWarnings && args.includes('-Werror')) args.push('-nowarn');
  return args.filter((arg): arg is string => !!arg);
}
