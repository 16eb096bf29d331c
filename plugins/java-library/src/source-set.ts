import type {
  ConfigurableFileCollection,
  FileCollection,
  FileSource,
  Project,
  Provider,
  TaskProvider,
} from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { Copy } from '@treadle/plugin-base';
import { JavaCompile } from './compile/java-compile.ts';
import type { Configuration, ConfigurationSet } from './dependencies/configuration.ts';

/** The folders that hold one kind of source. */
export interface SourceDirectories {
  readonly srcDirs: ConfigurableFileCollection;
  /** Adds a folder. If it is a task or a task's output, that task runs first. */
  srcDir(directory: FileSource): void;
  /** Leaves out the files that match. */
  exclude(...patterns: string[]): void;
}

/** Sources that are compiled together. */
export interface SourceSet {
  readonly name: string;
  /** Default: `src/<name>/java`. */
  readonly java: SourceDirectories;
  /** Default: `src/<name>/resources`. */
  readonly resources: SourceDirectories;
  /** The folders of compiled classes and of processed resources. */
  readonly output: FileCollection;
  readonly compileClasspath: ConfigurableFileCollection;
  /** It starts with `output`. */
  readonly runtimeClasspath: ConfigurableFileCollection;
}

type Role =
  'implementation' | 'compileOnly' | 'runtimeOnly' | 'annotationProcessor' | 'compileClasspath' | 'runtimeClasspath';

type Scope = Exclude<Role, 'compileClasspath' | 'runtimeClasspath'>;

/** A source set of the build's own, with its configurations and tasks. */
export interface ExtraSourceSet extends SourceSet {
  readonly configurations: Readonly<Record<Role, Configuration>>;
  readonly dependencies: Readonly<Record<Scope, Configuration['add']>>;
  readonly tasks: {
    readonly compileJava: TaskProvider<JavaCompile>;
    readonly processResources: TaskProvider<Copy>;
    readonly classes: TaskProvider;
  };
}

export interface SourceSetParts {
  readonly sourceSet: SourceSet;
  readonly configurations: Readonly<Record<Role, Configuration>>;
  /** All that others compile against: resources cannot change what javac makes. */
  readonly classesDirectory: FileCollection;
  readonly javaSources: FileSource;
  readonly resourceSources: FileSource;
  readonly compile: TaskProvider<JavaCompile>;
  readonly processResources: TaskProvider<Copy>;
  readonly classes: TaskProvider;
  /** The Java that its classes need. */
  readonly javaVersion: () => Promise<number>;
}

/** Registers the configurations and tasks of a source set. One that is `over` another compiles and runs against it. */
export function createSourceSet(
  project: Project,
  name: string,
  configurationSet: ConfigurationSet,
  release: Provider<number>,
  over?: SourceSetParts,
): SourceSetParts {
  const { tasks, layout } = project;
  const configurations = createConfigurations(name, configurationSet);
  const java = sourceDirectories(project, `src/${name}/java`);
  const resources = sourceDirectories(project, `src/${name}/resources`);
  const compileClasspath = project.files(over?.classesDirectory ?? [], configurations.compileClasspath);

  const compile = tasks.register(nameFor(name, 'compile', 'java'), JavaCompile, (task) => {
    task.description = `Compiles the ${name} Java sources.`;
    task.source.from(java.tree);
    task.classpath.from(compileClasspath);
    task.annotationProcessorPath.from(configurations.annotationProcessor);
    task.release.convention(release);
    task.destinationDirectory.convention(layout.buildDirectory.dir(`classes/java/${name}`));
    task.generatedSourceDirectory.convention(
      layout.buildDirectory.dir(`generated/sources/annotationProcessor/java/${name}`),
    );
  });
  const processResources = tasks.register(nameFor(name, 'process', 'resources'), Copy, (task) => {
    task.description = `Copies the ${name} resources.`;
    task.from(resources.tree);
    task.destinationDirectory.convention(layout.buildDirectory.dir(`resources/${name}`));
  });
  const classes = tasks.register(nameFor(name, '', 'classes'), (task) => {
    task.group = 'build';
    task.description = `Assembles the ${name} classes and resources.`;
    task.dependsOn(compile, processResources);
  });

  const javaVersion = async (): Promise<number> => {
    const task = compile.get();
    return task.release.orUndefined() ?? (await jdkOf(project, task.toolchain.orUndefined())).majorVersion;
  };
  configurationSet.setJavaVersion(configurations.compileClasspath, javaVersion);
  configurationSet.setJavaVersion(configurations.runtimeClasspath, javaVersion);

  const classesDirectory = project.files(compile.flatMap((task) => task.destinationDirectory));
  const output = project
    .files(
      classesDirectory,
      processResources.flatMap((task) => task.destinationDirectory),
    )
    .builtBy(classes);
  const runtimeClasspath = project.files(output, over?.sourceSet.output ?? [], configurations.runtimeClasspath);
  if (over) {
    compileClasspath.builtBy(over.classes);
    configurations.implementation.extendsFrom(over.configurations.implementation);
    configurations.runtimeOnly.extendsFrom(over.configurations.runtimeOnly);
  }
  const sourceSet = { name, java, resources, output, compileClasspath, runtimeClasspath };
  return {
    sourceSet,
    configurations,
    classesDirectory,
    javaSources: java.tree,
    resourceSources: resources.tree,
    compile,
    processResources,
    classes,
    javaVersion,
  };
}

export function asExtra({
  sourceSet,
  configurations,
  compile,
  processResources,
  classes,
}: SourceSetParts): ExtraSourceSet {
  const { compileClasspath: _compile, runtimeClasspath: _runtime, ...scopes } = configurations;
  return {
    ...sourceSet,
    configurations,
    dependencies: addersOf(scopes),
    tasks: { compileJava: compile, processResources, classes },
  };
}

export function addersOf<Name extends string>(
  scopes: Readonly<Record<Name, Configuration>>,
): Record<Name, Configuration['add']> {
  const adders = Object.entries<Configuration>(scopes).map(([name, { add }]) => [name, add]);
  return Object.fromEntries(adders);
}

function createConfigurations(sourceSet: string, set: ConfigurationSet): Record<Role, Configuration> {
  const named = (role: Role): string => nameFor(sourceSet, '', role);
  const implementation = set.create(named('implementation'));
  const compileOnly = set.create(named('compileOnly'));
  const runtimeOnly = set.create(named('runtimeOnly'));
  return {
    implementation,
    compileOnly,
    runtimeOnly,
    annotationProcessor: set.create(named('annotationProcessor')),
    compileClasspath: set.create(named('compileClasspath'), 'api', [compileOnly, implementation]),
    runtimeClasspath: set.create(named('runtimeClasspath'), 'runtime', [implementation, runtimeOnly]),
  };
}

function sourceDirectories(project: Project, convention: string): SourceDirectories & { tree: FileSource } {
  const srcDirs = project.files(convention);
  const exclude: string[] = [];
  return {
    srcDirs,
    srcDir: (directory) => void srcDirs.from(directory),
    exclude: (...patterns) => void exclude.push(...patterns),
    tree: project.providers.of(() => srcDirs.matching({ exclude })),
  };
}

/** Gradle's names: `compileJava` and `classes` for main, `compileTestJava` and `testClasses` for test. */
function nameFor(sourceSet: string, verb: string, noun: string): string {
  const [first, ...rest] = [verb, sourceSet === 'main' ? '' : sourceSet, noun].filter(Boolean);
  return first + rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}
