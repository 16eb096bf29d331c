import type { Project, TaskProvider } from '@treadle/core';
import { Jar } from '@treadle/plugin-archive';
import { addTestJar } from '../dependencies/components.ts';
import type { SourceSetParts } from '../source-set.ts';

/** Makes `withTestJar`. As in Maven, the jar brings the project's dependencies along, but not those of its tests. */
export function optionalTestJar(
  project: Project,
  assemble: TaskProvider,
  tests: SourceSetParts,
): () => TaskProvider<Jar> {
  let jar: TaskProvider<Jar> | undefined;
  return () => {
    if (jar) return jar;
    const created = project.tasks.register('testJar', Jar, (task) => {
      task.group = 'build';
      task.description = 'Packs the test classes and resources into a jar.';
      task.archiveClassifier.convention('tests');
      task.from(tests.sourceSet.output);
    });
    assemble.configure((task) => task.dependsOn(created));
    addTestJar(project, (usage) => (usage === 'api' ? tests.classesDirectory : created));
    jar = created;
    return jar;
  };
}
