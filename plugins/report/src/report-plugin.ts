import { definePlugin, type Plugin, type TaskProvider } from '@treadle/core';
import { type BaseHandles, base } from '@treadle/plugin-base';
import { DirectoryReport } from './directory-report.ts';

/** What applying `report` returns. */
export interface ReportHandles {
  readonly tasks: BaseHandles['tasks'] & { readonly generateReport: TaskProvider<DirectoryReport> };
}

/** Adds `generateReport`, which reports on `src/main`, to `build`. */
export const report: Plugin<ReportHandles> = definePlugin('report', (project) => {
  const lifecycle = project.apply(base);
  const generateReport = project.tasks.register('generateReport', DirectoryReport, (task) => {
    task.group = 'reporting';
    task.description = 'Counts the files and folders of the sources.';
    task.sourceDirectory.convention('src/main');
    task.reportFile.convention(project.layout.buildDirectory.file('reports/directoryReport.txt'));
  });
  lifecycle.tasks.build.configure((task) => task.dependsOn(generateReport));
  return { tasks: { ...lifecycle.tasks, generateReport } };
});
