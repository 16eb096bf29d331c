import { defineBuild } from '@treadle/core';
import { chapter } from '#buildSrc/chapter-plugin';

export default defineBuild((project) => {
  const intro = project.apply(chapter);
  intro.title.set('Introduction');
});
