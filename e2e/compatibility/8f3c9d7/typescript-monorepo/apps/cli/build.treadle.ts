import { defineBuild } from '@treadle/core';
import { typescript } from '@treadle/plugin-typescript';

// The other packages need no script. This one has it for its bundle.
export default defineBuild((project) => {
  project.apply(typescript).tasks.bundle.configure((bundle) => {
    bundle.entryPoints.from('src/main.ts');
    bundle.platform.set('node');
  });
});
