import { defineBuild } from '@treadle/core';
import { application } from '@treadle/plugin-application';
import { Zip } from '@treadle/plugin-archive';

export default defineBuild((project) => {
  const { layout, tasks } = project;
  const app = project.apply(application);
  app.mainClass.set('gradle.project.app.App');
  app.dependencies.implementation('com.google.guava:guava:32.1.2-jre');
  app.dependencies.testImplementation('org.junit.jupiter:junit-jupiter:5.14.4');

  const packageApp = tasks.register('packageApp', Zip, (zip) => {
    zip.from(layout.projectDirectory.file('run.sh'));
    zip.from(app.tasks.jar, { into: 'libs' }); // implies the dependency on jar
    zip.from(app.configurations.runtimeClasspath, { into: 'libs' });
    zip.destinationDirectory.set(layout.buildDirectory.dir('dist'));
    zip.archiveFileName.set('myApplication.zip');
  });

  app.tasks.build.configure((build) => build.dependsOn(packageApp));
});
