import { javaConventions } from '@example/java-conventions';
import { defineBuild } from '@treadle/core';
import { Tar } from '@treadle/plugin-archive';
import { Sync } from '@treadle/plugin-base';
import { mavenPublish } from '@treadle/plugin-maven-publish';

export default defineBuild((project) => {
  const { layout, tasks } = project;
  const { java, vendor } = project.apply(javaConventions);
  vendor.set('Acme');
  project.group.set('org.example');
  project.version.set('1.0');
  java.repositories.maven(new URL('repository', import.meta.url).href);
  java.dependencies.runtimeOnly('org.example:words:[1.0,2.0)');

  const gather = tasks.register('gather', Sync, (task) => {
    task.from([java.tasks.jar, java.configurations.runtimeClasspath]).into(layout.buildDirectory.dir('gathered'));
  });
  tasks.register('bundle', Tar, (tar) => {
    tar.from(gather, { into: 'lib' });
    tar.destinationDirectory.set(layout.buildDirectory.dir('bundle'));
    tar.archiveFileName.set('greeter.tar');
  });

  const publishing = project.apply(mavenPublish);
  publishing.javadoc.set(false);
  publishing.repositories.maven(new URL('published', import.meta.url).href, { id: 'folder' });
});
