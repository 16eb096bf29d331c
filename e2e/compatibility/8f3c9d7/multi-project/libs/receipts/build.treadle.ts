import { defineBuild } from '@treadle/core';
import { shopLibrary } from '#buildSrc/shop-conventions';

export default defineBuild((project) => {
  const { dependencies, libs } = project.apply(shopLibrary);
  dependencies.api(':libs:model');
  dependencies.implementation(libs.gson, libs.mapstruct.api);
  dependencies.annotationProcessor(libs.mapstruct.processor);
});
