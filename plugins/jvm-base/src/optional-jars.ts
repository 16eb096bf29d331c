import type { FileSource, Project, TaskProvider } from '@treadle/core';
import { Jar } from '@treadle/plugin-archive';
import { addTestJar } from './dependencies/components.ts';
import type { JvmSourceSet } from './source-sets/source-set.ts';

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

/** Makes `withTestJar`. As in Maven, the jar brings the project's dependencies along, but not those of its tests. */
export function optionalTestJar(
  project: Project,
  assemble: TaskProvider,
  tests: JvmSourceSet,
): () => TaskProvider<Jar> {
  let jar: TaskProvider<Jar> | undefined;
  return () => {
    if (jar) return jar;
    const created = project.tasks.register('testJar', Jar, (task) => {
      task.group = 'build';
      task.description = 'Packs the test classes and resources into a jar.';
      task.archiveClassifier.convention('tests');
      task.from(tests.output);
    });
    assemble.configure((task) => task.dependsOn(created));
    addTestJar(project, (usage) => (usage === 'api' ? tests.classesDirectories : created));
    jar = created;
    return jar;
  };
}
