import { defineBuild } from '@treadle/core';
import { shopApplication } from '#buildSrc/shop-conventions';

export default defineBuild((project) => {
  const app = project.apply(shopApplication);
  app.mainClass.set('shop.app.Main');
  app.dependencies.implementation(':libs:receipts');
});
