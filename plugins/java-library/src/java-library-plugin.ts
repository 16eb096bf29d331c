import { definePlugin, type Plugin, type Project, type TaskProvider } from '@treadle/core';
import { Jar } from '@treadle/plugin-archive';
import { base } from '@treadle/plugin-base';
import { catalogOf } from './dependencies/catalog.ts';
import { addComponent } from './dependencies/components.ts';
import { type Configuration, ConfigurationSet } from './dependencies/configuration.ts';
import { registerDependencyReports } from './dependencies/report-tasks.ts';
import { RepositoryList } from './dependencies/repositories.ts';
import { optionalJar, registerJavadoc } from './docs/register-docs.ts';
import type { DependencyScope, JavaLibraryHandles } from './handles.ts';
import { addToInventory } from './inventory/java-entry.ts';
import { describeComponent } from './java-component.ts';
import { JvmTask } from './jvm-task.ts';
import { addersOf, asExtra, createSourceSet, type SourceSetParts } from './source-set.ts';
import { registerTest } from './testing/register-test.ts';
import { optionalTestJar } from './testing/test-jar.ts';

/** Compiles `src/main/java` into a jar, and runs the tests in `src/test/java`. */
export const javaLibrary: Plugin<JavaLibraryHandles> = definePlugin('java-library', (project) => {
  const lifecycle = project.apply(base).tasks;
  const release = project.objects.property<number>(`the release of project '${project.path}'`);
  const toolchain = project.objects.property<number>(`the toolchain of project '${project.path}'`);
  project.tasks.withType(JvmTask).configureEach((task) => task.toolchain.convention(toolchain));
  const repositories = new RepositoryList(project);
  const configurationSet = new ConfigurationSet(project, repositories, toolchain);
  const main = createSourceSet(project, 'main', configurationSet, release);
  const tests = createSourceSet(project, 'test', configurationSet, release, main);
  const api = configurationSet.create('api');
  main.configurations.implementation.extendsFrom(api);

  const jar = registerJar(project, main);
  const test = registerTest(project, main, tests, configurationSet);
  const javadoc = registerJavadoc(project, main, release);
  const sourcesJar = optionalJar(project, lifecycle.assemble, 'sources', [main.javaSources, main.resourceSources]);
  const javadocJar = optionalJar(project, lifecycle.assemble, 'javadoc', javadoc);
  lifecycle.assemble.configure((task) => task.dependsOn(jar));
  lifecycle.check.configure((task) => task.dependsOn(test));

  // Dependents compile against the classes, so they need not wait for the jar.
  const exported = { api, runtime: main.configurations.runtimeClasspath };
  addComponent(project, {
    kind: 'library',
    files: (usage) => (usage === 'api' ? main.classesDirectory : jar),
    dependencies: (usage) => configurationSet.dependenciesOf(exported[usage], usage),
    exclusions: (usage) => configurationSet.exclusionsOf(exported[usage]),
  });

  addToInventory(project, main, configurationSet, toolchain);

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
    sourceSets: {
      main: main.sourceSet,
      test: tests.sourceSet,
      create: (name) => asExtra(createSourceSet(project, name, configurationSet, release)),
      createTests: (name) => {
        const parts = createSourceSet(project, name, configurationSet, release, main);
        const extra = asExtra(parts);
        return { ...extra, tasks: { ...extra.tasks, test: registerTest(project, main, parts, configurationSet) } };
      },
    },
    configurations: {
      ...scopes,
      compileClasspath,
      runtimeClasspath,
      testCompileClasspath: tests.configurations.compileClasspath,
      testRuntimeClasspath: tests.configurations.runtimeClasspath,
      create: (name) => configurationSet.create(name),
    },
    dependencies: addersOf(scopes),
    libs: catalogOf(project),
    repositories,
    release,
    toolchain,
    withSourcesJar: sourcesJar.assemble,
    withJavadocJar: javadocJar.assemble,
    withTestJar: optionalTestJar(project, lifecycle.assemble, tests),
    component: describeComponent(configurationSet, exported, {
      jar,
      sourcesJar: sourcesJar.register,
      javadocJar: javadocJar.register,
      javaVersion: main.javaVersion,
    }),
  };
});

function registerJar({ tasks }: Project, main: SourceSetParts): TaskProvider<Jar> {
  return tasks.register('jar', Jar, (task) => {
    task.group = 'build';
    task.description = 'Packs the main classes and resources into a jar.';
    task.from(main.sourceSet.output);
  });
}
