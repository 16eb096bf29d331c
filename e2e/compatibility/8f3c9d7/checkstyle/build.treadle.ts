import { defineBuild } from '@treadle/core';
import { javaLibrary } from '@treadle/plugin-java-library';
import { checkstyle } from '#buildSrc/checkstyle-plugin';

export default defineBuild((project) => {
  project.apply(javaLibrary);
  project.apply(checkstyle);
});
