import { definePlugin } from '@treadle/core';
import { javaLibrary } from '@treadle/plugin-java-library';
import { Checkstyle } from './checkstyle-task.ts';

/** Adds `checkstyleMain` and `checkstyleTest` to `check`. */
export const checkstyle = definePlugin('checkstyle', (project) => {
  const java = project.apply(javaLibrary);
  const configDirectory = project.objects.directoryProperty().convention('config/checkstyle');
  const tool = java.configurations.create('checkstyle');
  tool.add('com.puppycrawl.tools:checkstyle:10.26.1');

  const register = (name: string, sourceSet: 'main' | 'test') =>
    project.tasks.register(name, Checkstyle, (task) => {
      task.group = 'verification';
      task.description = `Runs Checkstyle on the ${sourceSet} sources.`;
      task.classpath.from(tool);
      task.sourceDirectories.from(java.sourceSets[sourceSet].java.srcDirs);
      task.configDirectory.convention(configDirectory);
      task.reportFile.convention(project.layout.buildDirectory.file(`reports/checkstyle/${sourceSet}.txt`));
    });
  const checkstyleMain = register('checkstyleMain', 'main');
  const checkstyleTest = register('checkstyleTest', 'test');
  java.tasks.check.configure((task) => task.dependsOn(checkstyleMain, checkstyleTest));

  return { configDirectory, tool, tasks: { checkstyleMain, checkstyleTest } };
});
