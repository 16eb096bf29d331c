import { defineBuild } from '@treadle/core';
import { myConvention } from '#buildSrc/my-convention-plugin';

export default defineBuild((project) => {
  const app = project.apply(myConvention);
  project.version.set('1.0'); // set after the plugin: printVersion still prints 1.0
  app.mainClass.set('org.example.app.App');

  project.tasks.register('printVersionDynamic', (task) => {
    task.inputs.property('version', project.version);
    task.doLast(() => console.log(`Version: ${task.inputs.properties.version}`));
  });

  app.tasks.compileJava.configure((task) => {
    task.actions.clear();
    task.doLast(() => console.log('Custom action: Compiling Java classes...'));
  });
});
