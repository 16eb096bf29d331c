import type { Project, TaskProvider } from '@treadle/core';
import type { BaseHandles } from '@treadle/plugin-base';
import type { JavaInventoryEntry } from '@treadle/plugin-java-library';
import { eachEntryOf, hasTakenPart } from '../inventory/covered-entries.ts';
import { CoverageCheck } from './coverage-check.ts';
import { CoverageReport, measuredBy } from './coverage-report.ts';
import { MeasuredProject } from './measured-project.ts';
import { type CoverageSettings, createSettings } from './settings.ts';

export function registerCoverage(
  project: Project,
  lifecycle: BaseHandles['tasks'],
): {
  coverage: CoverageSettings;
  coverageReport: TaskProvider<CoverageReport>;
  coverageCheck: TaskProvider<CoverageCheck>;
} {
  const { tasks, providers } = project;
  const folder = project.layout.buildDirectory.dir('reports/coverage');
  const coverage = createSettings(project);

  const coverageReport = tasks.register('coverageReport', CoverageReport, (task) => {
    task.group = 'reporting';
    task.description = 'Shows which Java code the tests reach, as a page and as XML.';
    task.testTasks.convention(coverage.testTasks);
    task.excludes.convention(coverage.excludes);
    task.reportFile.convention(folder.file('index.html'));
    task.xmlFile.convention(folder.file('jacoco.xml'));
  });
  const coverageCheck = tasks.register('coverageCheck', CoverageCheck, (task) => {
    task.group = 'verification';
    task.description = 'Fails if the tests reach less Java code than the minimum.';
    task.minimumLines.convention(coverage.minimumLines);
    task.minimumBranches.convention(coverage.minimumBranches);
    task.xmlFile.convention(coverageReport.flatMap((report) => report.xmlFile));
    task.pageFile.convention(coverageReport.flatMap((report) => report.reportFile));
    task.resultFile.convention(folder.file('check.txt'));
    task.onlyIf(() => hasTakenPart(coverageReport.get()), 'the coverage has been measured in this build');
  });

  eachEntryOf(project, (entry) => {
    if (entry.language !== 'java') return;
    measuredBy(project).push(MeasuredProject.of(project, entry as JavaInventoryEntry, coverage));
    // In a project that only holds others, this would make `build --affected` run all their tests.
    if (entry.projectPath === project.path) lifecycle.build.configure((task) => task.dependsOn(coverageReport));
  });
  const minimum = coverage.minimumLines.orElse(coverage.minimumBranches);
  lifecycle.check.configure((task) =>
    task.dependsOn(providers.of(() => (minimum.orUndefined() === undefined ? [] : [coverageCheck]))),
  );
  return { coverage, coverageReport, coverageCheck };
}
