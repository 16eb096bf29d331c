import { definePlugin, type Plugin, type TaskProvider } from '@treadle/core';
import { type BaseHandles, base } from '@treadle/plugin-base';
import type { CoverageCheck } from './coverage/coverage-check.ts';
import type { CoverageReport } from './coverage/coverage-report.ts';
import { registerCoverage } from './coverage/register-coverage.ts';
import type { CoverageSettings } from './coverage/settings.ts';
import type { DependencyReport } from './dependencies/dependency-report.ts';
import { registerDependencyReports } from './dependencies/register-dependency-reports.ts';
import type { Sbom } from './dependencies/sbom.ts';
import { DirectoryReport } from './directory-report.ts';
import { registerTestReport } from './tests/register-test-report.ts';
import type { TestReport } from './tests/test-report.ts';

/** What applying `report` returns. */
export interface ReportHandles {
  readonly tasks: BaseHandles['tasks'] & {
    readonly generateReport: TaskProvider<DirectoryReport>;
    /** Runs the tests, and then `writeTestReport`. */
    readonly testReport: TaskProvider;
    /** Follows any test task, also one that fails. */
    readonly writeTestReport: TaskProvider<TestReport>;
    readonly coverageReport: TaskProvider<CoverageReport>;
    readonly coverageCheck: TaskProvider<CoverageCheck>;
    readonly dependencyReport: TaskProvider<DependencyReport>;
    readonly sbom: TaskProvider<Sbom>;
  };
  readonly coverage: CoverageSettings;
}

/** Reports on the tests, the coverage and the dependencies of the project and those below it, and on its `src/main`. */
export const report: Plugin<ReportHandles> = definePlugin('report', (project) => {
  const lifecycle = project.apply(base).tasks;
  const generateReport = project.tasks.register('generateReport', DirectoryReport, (task) => {
    task.group = 'reporting';
    task.description = 'Counts the files and folders of the sources.';
    task.sourceDirectory.convention('src/main');
    task.reportFile.convention(project.layout.buildDirectory.file('reports/directoryReport.txt'));
  });
  lifecycle.build.configure((task) => task.dependsOn(generateReport));

  const { coverage, ...coverageTasks } = registerCoverage(project, lifecycle);
  return {
    tasks: {
      ...lifecycle,
      generateReport,
      ...registerTestReport(project),
      ...coverageTasks,
      ...registerDependencyReports(project, lifecycle),
    },
    coverage,
  };
});
