import { defineBuild } from '@treadle/core';
import { application } from '@treadle/plugin-application';

export default defineBuild((project) => {
  const app = project.apply(application);
  app.mainClass.set('shop.server.Server');
  app.dependencies.implementation('com.google.code.gson:gson:2.11.0');
  app.sourceSets.main.java.srcDir(project.sharedFiles('java', ':schema'));

  // As a resource the front end is in the jar, and `run` serves it too. The compiler never sees it.
  app.tasks.processResources.configure((task) => task.from(project.sharedFiles('bundle', ':web'), { into: 'static' }));
});
