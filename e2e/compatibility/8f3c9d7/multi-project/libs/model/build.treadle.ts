import { defineBuild } from '@treadle/core';
import { shopLibrary } from '#buildSrc/shop-conventions';

export default defineBuild((project) => {
  project.apply(shopLibrary);
});
