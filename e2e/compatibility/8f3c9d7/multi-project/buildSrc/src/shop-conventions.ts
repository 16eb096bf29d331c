import { definePlugin } from '@treadle/core';
import { application } from '@treadle/plugin-application';
import { JavaCompile, javaLibrary, platform } from '@treadle/plugin-java-library';

/** What every project of the shop has in common. */
export const shopLibrary = definePlugin('shop-library', (project) => {
  const java = project.apply(javaLibrary);
  project.version.set('1.0');
  java.release.set(17);
  java.dependencies.testImplementation(platform(java.libs.junit.bom), java.libs.junit.jupiter);
  project.tasks
    .withType(JavaCompile)
    .configureEach((task) => task.compilerArgs.add('-Xlint:all,-processing', '-Werror'));
  return java;
});

export const shopApplication = definePlugin('shop-application', (project) => {
  project.apply(shopLibrary);
  return project.apply(application);
});
