import type { Project, TaskProvider } from '@treadle/core';
import type { BaseHandles } from '@treadle/plugin-base';
import { entriesOf } from '../inventory/covered-entries.ts';
import { DependencyReport } from './dependency-report.ts';
import { Sbom } from './sbom.ts';

export function registerDependencyReports(
  project: Project,
  lifecycle: BaseHandles['tasks'],
): { dependencyReport: TaskProvider<DependencyReport>; sbom: TaskProvider<Sbom> } {
  const { tasks, layout, providers } = project;
  const installs = providers.of(() => entriesOf(project).map(({ dependencies }) => dependencies?.builtBy ?? []));

  const dependencyReport = tasks.register('dependencyReport', DependencyReport, (task) => {
    task.group = 'reporting';
    task.description = 'Writes a page with the tree of dependencies, their conflicts and their licences.';
    task.dependsOn(installs);
    task.reportFile.convention(layout.buildDirectory.file('reports/dependencies/index.html'));
  });
  const sbom = tasks.register('sbom', Sbom, (task) => {
    task.group = 'reporting';
    task.description = 'Lists the dependencies as a CycloneDX bill of materials.';
    task.dependsOn(installs);
    task.outputFile.convention(layout.buildDirectory.file('reports/sbom/bom.json'));
  });

  const hasDependencies = (): boolean => entriesOf(project).some(({ dependencies }) => dependencies);
  lifecycle.build.configure((task) =>
    task.dependsOn(providers.of(() => (hasDependencies() ? [dependencyReport, sbom] : []))),
  );
  return { dependencyReport, sbom };
}
