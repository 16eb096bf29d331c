import { defineBuild } from '@treadle/core';
import { copy } from '@treadle/plugin-base';
import { myConvention } from '#buildSrc/my-convention-plugin';

export default defineBuild((project) => {
  const tool = project.apply(myConvention);
  project.version.set('1.0');
  tool.mainClass.set('org.example.tool.Tool');

  project.tasks.named('printVersion').configure((task) => {
    task.doLast(() => console.log('After the version'));
    task.doFirst(() => console.log('Before the version'));
  });

  tool.tasks.compileJava.configure((task) => {
    const compiledClasses = project.layout.buildDirectory.dir('compiledClasses');
    task.outputs.dir(compiledClasses); // so that a deleted or stale copy is put right
    task.doLast(() => copy(project, { from: tool.sourceSets.main.output, into: compiledClasses }));
  });
});
