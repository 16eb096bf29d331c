import { definePlugin, type Plugin, type Project, type TaskProvider } from '@treadle/core';
import { Jar } from '@treadle/plugin-archive';
import { base } from '@treadle/plugin-base';
import { catalogOf } from './dependencies/catalog.ts';
import { componentsOf } from './dependencies/components.ts';
import { type Configuration, ConfigurationSet } from './dependencies/configuration.ts';
import { registerDependencyReports } from './dependencies/report-tasks.ts';
import { RepositoryList } from './dependencies/repositories.ts';
import { optionalJars, registerJavadoc } from './docs/register-docs.ts';
import type { DependencyScope, JavaLibraryHandles } from './handles.ts';
import { createSourceSet, type SourceSetParts } from './source-set.ts';
import { missingJUnitFiles } from './testing/junit-launcher.ts';
import { Test } from './testing/test.ts';

/** Compiles `src/main/java` into a jar, and runs the tests in `src/test/java`. */
export const javaLibrary: Plugin<JavaLibraryHandles> = definePlugin('java-library', (project) => {
  const lifecycle = project.apply(base).tasks;
  const release = project.objects.property<number>(`the release of project '${project.path}'`);
  const repositories = new RepositoryList(project);
  const configurationSet = new ConfigurationSet(project, repositories, release);
  const main = createSourceSet(project, 'main', configurationSet, release);
  const tests = createSourceSet(project, 'test', configurationSet, release, main);
  const api = configurationSet.create('api');
  main.configurations.implementation.extendsFrom(api);

  const jar = registerJar(project, main);
  const test = registerTest(project, main, tests, configurationSet);
  const javadoc = registerJavadoc(project, main, release);
  lifecycle.assemble.configure((task) => task.dependsOn(jar));
  lifecycle.check.configure((task) => task.dependsOn(test));

  // Dependents compile against the classes, so they need not wait for the jar.
  const exported = { api, runtime: main.configurations.runtimeClasspath };
  componentsOf(project).set(project.path, {
    files: (usage) => (usage === 'api' ? main.classesDirectory : jar),
    dependencies: (usage) => configurationSet.dependenciesOf(exported[usage], usage),
    exclusions: (usage) => configurationSet.exclusionsOf(exported[usage]),
  });

  const { compileClasspath, runtimeClasspath, ...mainScopes } = main.configurations;
  const scopes: Record<DependencyScope, Configuration> = {
    api,
    ...mainScopes,
    testImplementation: tests.configurations.implementation,
    testCompileOnly: tests.configurations.compileOnly,
    testRuntimeOnly: tests.configurations.runtimeOnly,
    testAnnotationProcessor: tests.configurations.annotationProcessor,
  };
  return {
    tasks: {
      ...lifecycle,
      compileJava: main.compile,
      processResources: main.processResources,
      classes: main.classes,
      jar,
      compileTestJava: tests.compile,
      processTestResources: tests.processResources,
      testClasses: tests.classes,
      test,
      javadoc,
      ...registerDependencyReports(project, configurationSet),
    },
    sourceSets: { main: main.sourceSet, test: tests.sourceSet },
    configurations: {
      ...scopes,
      compileClasspath,
      runtimeClasspath,
      testCompileClasspath: tests.configurations.compileClasspath,
      testRuntimeClasspath: tests.configurations.runtimeClasspath,
      create: (name) => configurationSet.create(name),
    },
    dependencies: Object.fromEntries(
      Object.entries(scopes).map(([scope, { add }]) => [scope, add]),
    ) as JavaLibraryHandles['dependencies'],
    libs: catalogOf(project),
    repositories,
    release,
    ...optionalJars(project, lifecycle.assemble, main, javadoc),
  };
});

function registerJar({ tasks }: Project, main: SourceSetParts): TaskProvider<Jar> {
  return tasks.register('jar', Jar, (task) => {
    task.group = 'build';
    task.description = 'Packs the main classes and resources into a jar.';
    task.from(main.sourceSet.output);
  });
}

function registerTest(
  { tasks }: Project,
  main: SourceSetParts,
  tests: SourceSetParts,
  set: ConfigurationSet,
): TaskProvider<Test> {
  return tasks.register('test', Test, (task) => {
    task.group = 'verification';
    task.description = 'Runs the tests.';
    task.testClassesDirs.from(tests.classesDirectory);
    task.classpath.from(tests.sourceSet.runtimeClasspath, () =>
      missingJUnitFiles(set, tests.configurations.runtimeClasspath),
    );
    task.sourceDirectories.from(tests.sourceSet.java.srcDirs, main.sourceSet.java.srcDirs);
  });
}
