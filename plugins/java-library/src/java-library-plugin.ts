import { definePlugin, type Plugin, type Project, type Provider, type TaskProvider } from '@treadle/core';
import { jdkOf } from '@treadle/jvm';
import { type JvmSourceSet, jvmBase } from '@treadle/plugin-jvm-base';
import { JavaCompile } from './compile/java-compile.ts';
import { Javadoc } from './docs/javadoc.ts';
import type { ExtraSourceSet, JavaLibraryHandles, SourceSet } from './handles.ts';
import { addToInventory } from './inventory-entry.ts';

/** Compiles `src/main/java` into a jar, and runs the tests in `src/test/java`. */
export const javaLibrary: Plugin<JavaLibraryHandles> = definePlugin('java-library', (project) => {
  const jvm = project.apply(jvmBase);
  const { sourceSets, documentation, dependencyInventory: _inventory, ...shared } = jvm;
  const compileTasks = new Map<JvmSourceSet, TaskProvider<JavaCompile>>();
  sourceSets.configureEach((sourceSet) => compileTasks.set(sourceSet, addJava(project, sourceSet, jvm.release)));
  const compileOf = (sourceSet: JvmSourceSet) => compileTasks.get(sourceSet) as TaskProvider<JavaCompile>;

  const compileJava = compileOf(sourceSets.main);
  const javadoc = registerJavadoc(project, sourceSets.main, compileJava, jvm.release);
  documentation.from(javadoc);
  addToInventory(project, jvm, compileJava);

  const asExtra = (sourceSet: JvmSourceSet): ExtraSourceSet => ({
    ...withJava(sourceSet),
    configurations: sourceSet.configurations,
    dependencies: sourceSet.dependencies,
    tasks: { compileJava: compileOf(sourceSet), ...sourceSet.tasks },
  });
  return {
    ...shared,
    tasks: { ...jvm.tasks, compileJava, compileTestJava: compileOf(sourceSets.test), javadoc },
    sourceSets: {
      main: withJava(sourceSets.main),
      test: withJava(sourceSets.test),
      create: (name) => asExtra(sourceSets.create(name)),
      createTests(name) {
        const { sourceSet, test } = sourceSets.createTests(name);
        const extra = asExtra(sourceSet);
        return { ...extra, tasks: { ...extra.tasks, test } };
      },
    },
  };
});

function addJava(project: Project, sourceSet: JvmSourceSet, release: Provider<number>): TaskProvider<JavaCompile> {
  const { name } = sourceSet;
  const { buildDirectory } = project.layout;
  const sources = sourceSet.sourcesOf('java');
  const compile = project.tasks.register(sourceSet.taskName('compile', 'java'), JavaCompile, (task) => {
    task.description = `Compiles the ${name} Java sources.`;
    task.source.from(sources.tree);
    task.classpath.from(sourceSet.compileClasspath);
    task.annotationProcessorPath.from(sourceSet.configurations.annotationProcessor);
    task.release.convention(release);
    task.destinationDirectory.convention(buildDirectory.dir(`classes/java/${name}`));
    task.generatedSourceDirectory.convention(buildDirectory.dir(`generated/sources/annotationProcessor/java/${name}`));
  });
  const javaVersion = async (): Promise<number> => {
    const task = compile.get();
    return task.release.orUndefined() ?? (await jdkOf(project, task.toolchain.orUndefined())).majorVersion;
  };
  const classes = compile.flatMap((task) => task.destinationDirectory);
  sourceSet.addClasses(classes, { javaVersion });
  return compile;
}

function withJava(sourceSet: JvmSourceSet): SourceSet {
  const { name, resources, output, compileClasspath, runtimeClasspath } = sourceSet;
  return { name, java: sourceSet.sourcesOf('java'), resources, output, compileClasspath, runtimeClasspath };
}

function registerJavadoc(
  project: Project,
  main: JvmSourceSet,
  compile: TaskProvider<JavaCompile>,
  release: Provider<number>,
): TaskProvider<Javadoc> {
  return project.tasks.register('javadoc', Javadoc, (task) => {
    task.group = 'documentation';
    task.description = 'Writes the API documentation of the main sources.';
    task.source.from(main.sourcesOf('java').tree);
    // The classes supply whatever annotation processors have generated.
    task.classpath.from(main.classesDirectories, main.compileClasspath);
    task.release.convention(release);
    task.encoding.convention(compile.flatMap(({ encoding }) => encoding));
    task.title.convention(
      project.version.map((version) => `${project.name}${version === 'unspecified' ? '' : ` ${version}`} API`),
    );
    task.destinationDirectory.convention(project.layout.buildDirectory.dir('docs/javadoc'));
  });
}
