import { defineBuild } from '@treadle/core';
import { application } from '@treadle/plugin-application';
import { Zip } from '@treadle/plugin-archive';
import { GenerateReportTask } from '#buildSrc/generate-report-task';

export default defineBuild((project) => {
  const { layout, tasks } = project;
  const app = project.apply(application);
  app.mainClass.set('org.example.app.App');

  tasks.register('generateReport', GenerateReportTask, (task) => {
    task.group = 'reporting';
    task.description = 'Counts the entries of src/main.';
    task.sourceDirectory.set('src/main');
    task.reportFile.set(layout.buildDirectory.file('reports/directoryReport.txt'));
  });

  const packageApp = tasks.register('packageApp', Zip, (zip) => {
    zip.from(app.tasks.jar, { into: 'libs' });
    zip.destinationDirectory.set(layout.buildDirectory.dir('dist'));
  });

  app.tasks.build.configure((build) => {
    build.dependsOn(packageApp);
    build.dependsOn('generateReport');
  });
});
