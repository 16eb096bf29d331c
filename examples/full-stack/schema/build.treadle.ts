import { defineBuild } from '@treadle/core';
import { base } from '@treadle/plugin-base';
import { GenerateTypes } from '#buildSrc/generate-types';

export default defineBuild((project) => {
  project.apply(base);
  const generateTypes = project.tasks.register('generateTypes', GenerateTypes, (task) => {
    task.schema.set('api.json');
    task.javaPackage.set('shop.api');
    task.javaDirectory.set(project.layout.buildDirectory.dir('java'));
    task.typeScriptFile.set(project.layout.buildDirectory.file('typescript/api.ts'));
  });
  const java = generateTypes.flatMap((task) => task.javaDirectory);
  const typeScript = generateTypes.flatMap((task) => task.typeScriptFile);
  project.share('java', java);
  project.share('typescript', typeScript);
});
