// Treadle's own build: `assemble` makes the same files as `npm run build`, where turbo builds the first Treadle.
import { defineSettings } from '@treadle/core';
import { typescriptWorkspace } from '@treadle/plugin-typescript';

export default defineSettings({
  name: 'treadle',
  plugins: [
    typescriptWorkspace({
      exclude: ['e2e', 'tools/*'],
      each(ts) {
        // The tests and the tarballs are made for the whole repository, by `npm test` and `npm run pack`.
        for (const task of [ts.tasks.test, ts.tasks.pack]) task.configure((own) => own.onlyIf(() => false));

        if (ts.manifest.scripts?.build === 'node scripts/build.js') {
          const build = ts.script('build', { inputs: ['src/**', 'scripts/**', 'tsconfig.json'], outputs: ['dist'] });
          build.configure((task) => task.inputs.files('../../scripts', '../../tsconfig.base.json'));
          ts.buildWith(build);
        } else {
          // The others' scripts only run tsc, which Treadle cannot see, and would warn of.
          ts.script('build');
        }
        if (ts.manifest.scripts?.['build:jars']) {
          const runsMaven = ts.manifest.name === '@treadle/jvm';
          const jars = ts.script('build:jars', {
            inputs: ['java/**', '!java/**/target/**', 'scripts/**'],
            // Maven's own folders would otherwise count as sources for the packages that depend on this one.
            outputs: ['jars', ...(runsMaven ? ['java/worker/target', 'java/test-runner/target'] : [])],
          });
          // A plugin copies its jar from there.
          if (!runsMaven)
            jars.configure((task) => task.dependsOn(':packages:jvm:buildJars').inputs.dir('../../packages/jvm/jars'));
          ts.tasks.assemble.configure((task) => task.dependsOn(jars));
        }
      },
    }),
  ],
});
