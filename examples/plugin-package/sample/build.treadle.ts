import { javaConventions } from '@example/java-conventions';
import { defineBuild } from '@treadle/core';

export default defineBuild((project) => {
  const conventions = project.apply(javaConventions);
  conventions.vendor.set('Acme');
  project.version.set('1.0');
});
