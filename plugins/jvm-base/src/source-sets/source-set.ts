import type {
  ConfigurableFileCollection,
  FileCollection,
  FileSource,
  Project,
  Provider,
  TaskProvider,
} from '@treadle/core';
import { jdkOf, toolchainOf } from '@treadle/jvm';
import { Copy } from '@treadle/plugin-base';
import type { Configuration, ConfigurationSet } from '../dependencies/configuration.ts';
import { createSources, type Sources } from './source-directories.ts';

type Scope = 'implementation' | 'compileOnly' | 'runtimeOnly' | 'annotationProcessor';
type Role = Scope | 'compileClasspath' | 'runtimeClasspath';

/** Sources that are compiled together, in any languages, with their dependencies. */
export interface JvmSourceSet {
  readonly name: string;
  /** The source set that this one compiles and runs against, as `test` does with `main`. */
  readonly tested: JvmSourceSet | undefined;
  /** Default: `src/<name>/resources`. */
  readonly resources: Sources;
  /** The source folders of all its languages. */
  readonly sourceDirectories: FileCollection;
  /** The files of all its languages, and its resources. */
  readonly allSources: FileSource;
  /** The class folders of all its languages. They are all that others compile against. */
  readonly classesDirectories: FileCollection;
  /** The folders of compiled classes and of processed resources. */
  readonly output: FileCollection;
  /** It holds none of the source set's own classes. */
  readonly compileClasspath: ConfigurableFileCollection;
  /** It starts with `output`. */
  readonly runtimeClasspath: ConfigurableFileCollection;
  readonly configurations: Readonly<Record<Role, Configuration>>;
  readonly dependencies: Readonly<Record<Scope, Configuration['add']>>;
  readonly tasks: { readonly processResources: TaskProvider<Copy>; readonly classes: TaskProvider };
  /** The sources of a language, by default in `src/<name>/<language>`. The first call for a language adds them. */
  sourcesOf(language: string): Sources;
  /**
   * Adds a compile task's class folder to the jar, the tests and the class paths of dependents. `javaVersion` says which
   * Java those classes need, and is asked before the task has run.
   */
  addClasses(directory: FileSource, options?: { readonly javaVersion?: () => Promise<number> }): void;
  /** The Java that its classes need: the highest that a language states, or else the project's `release` or JDK. */
  javaVersion(): Promise<number>;
  /** Gradle's names: `compile` and `kotlin` give `compileKotlin` for main, and `compileTestKotlin` for test. */
  taskName(verb: string, noun: string): string;
}

/** Registers the configurations of a source set, and the tasks that belong to no language. */
export function createSourceSet(
  project: Project,
  name: string,
  configurationSet: ConfigurationSet,
  release: Provider<number>,
  tested?: JvmSourceSet,
): JvmSourceSet {
  const { tasks, layout, providers } = project;
  const languages = new Map<string, Sources>();
  const statedVersions: (() => Promise<number>)[] = [];
  const javaVersion = async (): Promise<number> => {
    if (statedVersions.length > 0) return Math.max(...(await Promise.all(statedVersions.map((find) => find()))));
    return release.orUndefined() ?? (await jdkOf(project, toolchainOf(project).orUndefined())).majorVersion;
  };
  const configurations = createConfigurations(name, configurationSet, javaVersion);
  const resources = createSources(project, `src/${name}/resources`);
  const classesDirectories = project.files();

  const processResources = tasks.register(nameFor(name, 'process', 'resources'), Copy, (task) => {
    task.description = `Copies the ${name} resources.`;
    task.from(resources.tree);
    task.destinationDirectory.convention(layout.buildDirectory.dir(`resources/${name}`));
  });
  const classes = tasks.register(nameFor(name, '', 'classes'), (task) => {
    task.group = 'build';
    task.description = `Assembles the ${name} classes and resources.`;
    task.dependsOn(classesDirectories, processResources);
  });

  const processed = processResources.flatMap((task) => task.destinationDirectory);
  const output = project.files(classesDirectories, processed).builtBy(classes);
  const compileClasspath = project.files(tested?.classesDirectories ?? [], configurations.compileClasspath);
  if (tested) {
    compileClasspath.builtBy(tested.tasks.classes);
    configurations.implementation.extendsFrom(tested.configurations.implementation);
    configurations.runtimeOnly.extendsFrom(tested.configurations.runtimeOnly);
  }
  const { compileClasspath: _compile, runtimeClasspath: _runtime, ...scopes } = configurations;
  return {
    name,
    tested,
    resources,
    sourceDirectories: project.files(providers.of(() => [...languages.values()].map(({ srcDirs }) => srcDirs))),
    allSources: providers.of(() => [...languages.values(), resources].map(({ tree }) => tree)),
    classesDirectories,
    output,
    compileClasspath,
    runtimeClasspath: project.files(output, tested?.output ?? [], configurations.runtimeClasspath),
    configurations,
    dependencies: addersOf(scopes),
    tasks: { processResources, classes },
    sourcesOf(language) {
      const sources = languages.get(language) ?? createSources(project, `src/${name}/${language}`);
      languages.set(language, sources);
      return sources;
    },
    addClasses(directory, options) {
      classesDirectories.from(directory);
      if (options?.javaVersion) statedVersions.push(options.javaVersion);
    },
    javaVersion,
    taskName: (verb, noun) => nameFor(name, verb, noun),
  };
}

export function addersOf<Name extends string>(
  scopes: Readonly<Record<Name, Configuration>>,
): Record<Name, Configuration['add']> {
  const adders = Object.entries<Configuration>(scopes).map(([name, { add }]) => [name, add]);
  return Object.fromEntries(adders);
}

function createConfigurations(
  sourceSet: string,
  set: ConfigurationSet,
  javaVersion: () => Promise<number>,
): Record<Role, Configuration> {
  const named = (role: Role): string => nameFor(sourceSet, '', role);
  const implementation = set.create(named('implementation'));
  const compileOnly = set.create(named('compileOnly'));
  const runtimeOnly = set.create(named('runtimeOnly'));
  return {
    implementation,
    compileOnly,
    runtimeOnly,
    annotationProcessor: set.create(named('annotationProcessor')),
    compileClasspath: set.create(named('compileClasspath'), 'api', [compileOnly, implementation], javaVersion),
    runtimeClasspath: set.create(named('runtimeClasspath'), 'runtime', [implementation, runtimeOnly], javaVersion),
  };
}

function nameFor(sourceSet: string, verb: string, noun: string): string {
  const [first, ...rest] = [verb, sourceSet === 'main' ? '' : sourceSet, noun].filter(Boolean);
  return first + rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}
