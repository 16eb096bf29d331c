import { defineBuild } from '@treadle/core';
import { Unzip } from '@treadle/plugin-archive';
import { JavaExec, javaLibrary } from '@treadle/plugin-java-library';

// Builds Apache Commons Lang from the sources that its authors publish.
export default defineBuild((project) => {
  const { layout, tasks } = project;
  const lib = project.apply(javaLibrary);
  project.version.set('3.17.0');
  lib.release.set(8);

  const upstream = lib.configurations.create('upstream');
  upstream.add(`org.apache.commons:commons-lang3:${project.version.get()}:sources`);

  const unpackSources = tasks.register('unpackSources', Unzip, (task) => {
    task.archives.from(upstream);
    task.destinationDirectory.set(layout.buildDirectory.dir('upstream'));
  });
  lib.sourceSets.main.java.srcDir(unpackSources);

  tasks.register('demo', JavaExec, (task) => {
    task.group = 'application';
    task.description = 'Runs a small program against the jar.';
    task.classpath.from(lib.tasks.jar);
    task.mainClass.set('Demo.java');
  });
});
