import type { Project, TaskProvider } from '@treadle/core';
import type { ConfigurationSet } from '../dependencies/configuration.ts';
import type { JvmSourceSet } from '../source-sets/source-set.ts';
import { Test } from './test.ts';
import { missingTestFramework } from './test-framework.ts';

/** Registers the task that runs a source set's tests, under the name of that source set. */
export function registerTest(
  { tasks }: Project,
  main: JvmSourceSet,
  tests: JvmSourceSet,
  set: ConfigurationSet,
): TaskProvider<Test> {
  const { name, runtimeClasspath } = tests;
  const framework = set.supplement(tests.configurations.runtimeClasspath, 'framework', missingTestFramework);
  return tasks.register(name, Test, (task) => {
    task.group = 'verification';
    task.description = `Runs the tests in src/${name}.`;
    task.testClassesDirs.from(tests.classesDirectories);
    task.classpath.from(runtimeClasspath, async () => (await framework.resolve()).files);
    task.sourceDirectories.from(tests.sourceDirectories, main.sourceDirectories);
  });
}
