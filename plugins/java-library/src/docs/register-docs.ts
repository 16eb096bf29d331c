import type { FileSource, Project, Provider, TaskProvider } from '@treadle/core';
import { Jar } from '@treadle/plugin-archive';
import type { SourceSetParts } from '../source-set.ts';
import { Javadoc } from './javadoc.ts';

export function registerJavadoc(
  project: Project,
  main: SourceSetParts,
  release: Provider<number>,
): TaskProvider<Javadoc> {
  return project.tasks.register('javadoc', Javadoc, (task) => {
    task.group = 'documentation';
    task.description = 'Writes the API documentation of the main sources.';
    task.source.from(main.javaSources);
    // The classes supply whatever annotation processors have generated.
    task.classpath.from(main.classesDirectory, main.sourceSet.compileClasspath);
    task.release.convention(release);
    task.encoding.convention(main.compile.flatMap(({ encoding }) => encoding));
    task.title.convention(
      project.version.map((version) => `${project.name}${version === 'unspecified' ? '' : ` ${version}`} API`),
    );
    task.destinationDirectory.convention(project.layout.buildDirectory.dir('docs/javadoc'));
  });
}

export interface OptionalJar {
  /** Registers the task, once. */
  register(): TaskProvider<Jar>;
  /** Also adds it to `assemble`. */
  assemble(): TaskProvider<Jar>;
}

/** These jars cost time in every `assemble`, so a project has them only if it asks. */
export function optionalJar(
  project: Project,
  assemble: TaskProvider,
  classifier: string,
  content: FileSource,
): OptionalJar {
  let jar: TaskProvider<Jar> | undefined;
  let assembled: TaskProvider<Jar> | undefined;
  assemble.configure((task) => task.dependsOn(project.providers.of(() => assembled ?? [])));
  const register = (): TaskProvider<Jar> => {
    jar ??= project.tasks.register(`${classifier}Jar`, Jar, (task) => {
      task.group = 'build';
      task.description = `Packs the ${classifier} into a jar.`;
      task.archiveClassifier.convention(classifier);
      task.from(content);
    });
    return jar;
  };
  return {
    register,
    assemble: () => {
      assembled = register();
      return assembled;
    },
  };
}
