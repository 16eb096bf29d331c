import { defineBuild } from '@treadle/core';

export default defineBuild((project) => {
  project.tasks.register('hello', (task) => task.doLast(() => console.log('Hello.')));
});
