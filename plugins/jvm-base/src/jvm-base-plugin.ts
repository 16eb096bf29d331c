import { definePlugin, type Plugin, type Project, type TaskProvider } from '@treadle/core';
import { toolchainOf } from '@treadle/jvm';
import { catalogOf, resolverOf } from '@treadle/maven';
import { Jar } from '@treadle/plugin-archive';
import { base } from '@treadle/plugin-base';
import { addComponent } from './dependencies/components.ts';
import { type Configuration, ConfigurationSet } from './dependencies/configuration.ts';
import { inventoryOf } from './dependencies/inventory.ts';
import { registerDependencyReports } from './dependencies/report-tasks.ts';
import type { DependencyScope, JvmBaseHandles } from './handles.ts';
import { describeComponent } from './java-component.ts';
import { optionalJar, optionalTestJar } from './optional-jars.ts';
import { addersOf, createSourceSet, type JvmSourceSet } from './source-sets/source-set.ts';
import { registerTest } from './testing/register-test.ts';

/** Gives a project source sets, dependencies, a jar and tests. It compiles nothing: the plugins of languages do. */
export const jvmBase: Plugin<JvmBaseHandles> = definePlugin('jvm-base', (project) => {
  const lifecycle = project.apply(base).tasks;
  // Dependents compile against the classes, so they need not wait for the jar.
  addComponent(project, {
    kind: 'library',
    files: (usage) => (usage === 'api' ? main.classesDirectories : jar),
    dependencies: (usage) => configurationSet.dependenciesOf(exported[usage], usage),
    exclusions: (usage) => configurationSet.exclusionsOf(exported[usage]),
  });

  const release = project.objects.property<number>(`the release of project '${project.path}'`);
  const configurationSet = new ConfigurationSet(project);
  const sourceSets: JvmSourceSet[] = [];
  const reactions: ((sourceSet: JvmSourceSet) => unknown)[] = [];
  const create = (name: string, tested?: JvmSourceSet): JvmSourceSet => {
    const sourceSet = createSourceSet(project, name, configurationSet, release, tested);
    sourceSets.push(sourceSet);
    for (const react of [...reactions]) react(sourceSet);
    return sourceSet;
  };
  const main = create('main');
  const tests = create('test', main);
  const api = configurationSet.create('api');
  main.configurations.implementation.extendsFrom(api);

  const jar = registerJar(project, main);
  const test = registerTest(project, main, tests, configurationSet);
  const documentation = project.files();
  const sourcesJar = optionalJar(project, lifecycle.assemble, 'sources', main.allSources);
  const javadocJar = optionalJar(project, lifecycle.assemble, 'javadoc', documentation);
  lifecycle.assemble.configure((task) => task.dependsOn(jar));
  lifecycle.check.configure((task) => task.dependsOn(test));

  const exported = { api, runtime: main.configurations.runtimeClasspath };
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
      ...main.tasks,
      jar,
      processTestResources: tests.tasks.processResources,
      testClasses: tests.tasks.classes,
      test,
      ...registerDependencyReports(project, configurationSet),
    },
    sourceSets: {
      main,
      test: tests,
      create: (name) => create(name),
      createTests(name) {
        const sourceSet = create(name, main);
        return { sourceSet, test: registerTest(project, main, sourceSet, configurationSet) };
      },
      configureEach(configure) {
        reactions.push(configure);
        for (const sourceSet of [...sourceSets]) configure(sourceSet);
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
    repositories: resolverOf(project).repositories,
    release,
    toolchain: toolchainOf(project),
    documentation,
    dependencyInventory: inventoryOf(project, configurationSet, runtimeClasspath),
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

function registerJar({ tasks }: Project, main: JvmSourceSet): TaskProvider<Jar> {
  return tasks.register('jar', Jar, (task) => {
    task.group = 'build';
    task.description = 'Packs the main classes and resources into a jar.';
    task.from(main.output);
  });
}
