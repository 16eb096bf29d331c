import type { Project, TaskProvider } from '@treadle/core';
import { eachEntryOf } from '../inventory/covered-entries.ts';
import { TestReport, usualTestsOf } from './test-report.ts';

/** It takes two tasks: one that depends on the tests could not run after they fail. */
export function registerTestReport(project: Project): {
  testReport: TaskProvider;
  writeTestReport: TaskProvider<TestReport>;
} {
  const writeTestReport = project.tasks.register('writeTestReport', TestReport, (task) => {
    task.description = 'Writes a page about the tests that this build has run.';
    task.reportFile.convention(project.layout.buildDirectory.file('reports/tests/index.html'));
  });
  eachEntryOf(project, ({ tests }) => tests?.all.configureEach((test) => test.finalizedBy(writeTestReport)));

  const testReport = project.tasks.register('testReport', (task) => {
    task.group = 'reporting';
    task.description = 'Runs the tests of this project and those below it, and writes a page about them.';
    task.dependsOn(
      project.providers.of(() => usualTestsOf(project)),
      writeTestReport,
    );
  });
  return { testReport, writeTestReport };
}
