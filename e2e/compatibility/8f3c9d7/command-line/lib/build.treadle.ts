import { defineBuild } from '@treadle/core';
import { base } from '@treadle/plugin-base';
import { Shout } from '#buildSrc/shout';

export default defineBuild((project) => {
  project.apply(base);
  project.tasks.register('shoutWords', Shout, (task) => {
    task.source.set('words.txt');
    task.target.set(project.layout.buildDirectory.file('loud.txt'));
    task.mark.convention(project.providers.property('mark').orElse('!'));
  });
});
