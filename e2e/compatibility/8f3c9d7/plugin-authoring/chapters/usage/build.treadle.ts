import { defineBuild } from '@treadle/core';
import { chapter } from '#buildSrc/chapter-plugin';

export default defineBuild((project) => project.apply(chapter));
