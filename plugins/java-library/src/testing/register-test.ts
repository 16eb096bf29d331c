import type { Project, TaskProvider } from '@treadle/core';
import type { ConfigurationSet } from '../dependencies/configuration.ts';
import type { SourceSetParts } from '../source-set.ts';
import { Test } from './test.ts';
import { missingTestFramework } from './test-framework.ts';

/** Registers the task that runs a source set's tests, under the name of that source set. */
export function registerTest(
  { tasks }: Project,
  main: SourceSetParts,
  tests: SourceSetParts,
  set: ConfigurationSet,
): TaskProvider<Test> {
  const { name, runtimeClasspath, java } = tests.sourceSet;
  const framework = set.supplement(tests.configurations.runtimeClasspath, 'framework', missingTestFramework);
  return tasks.register(name, Test, (task) => {
    task.group = 'verification';
    task.description = `Runs the tests in src/${name}.`;
    task.testClassesDirs.from(tests.classesDirectory);
    task.classpath.from(runtimeClasspath, async () => (await framework()).files);
    task.sourceDirectories.from(java.srcDirs, main.sourceSet.java.srcDirs);
  });
}
