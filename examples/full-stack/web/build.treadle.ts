import { defineBuild } from '@treadle/core';
import { typescript } from '@treadle/plugin-typescript';

export default defineBuild((project) => {
  const ts = project.apply(typescript);
  ts.generatedSources.from(project.sharedFiles('typescript', ':schema'));
  ts.tasks.bundle.configure((bundle) => {
    bundle.entryPoints.from('src/main.ts');
    bundle.assets.from('public');
  });
});
