import type { ExecResult, FileCollection, Project, Provider, TaskCollection } from '@treadle/core';
import { jdkForWorker, jdkOf, localeFor } from '@treadle/jvm';
import { type InventoryEntry, inventory } from '@treadle/plugin-base';
import type { ConfigurationSet } from '../dependencies/configuration.ts';
import { withArgumentFile } from '../run/argument-file.ts';
import type { SourceSetParts } from '../source-set.ts';
import { Test } from '../testing/test.ts';

/** A Java project in the inventory, with what a tool needs to measure its code. */
export interface JavaInventoryEntry extends InventoryEntry {
  readonly language: 'java';
  readonly tests: {
    readonly usual: string;
    readonly all: TaskCollection<Test>;
    /** The test task of this name, if the project has a task that is called so. */
    named(name: string): Test | undefined;
  };
  /** The folders of the main classes. */
  readonly classes: FileCollection;
  /** The folders of their sources, generated ones too. */
  readonly sources: FileCollection;
  readonly sourceEncoding: Provider<string>;
  /**
   * Creates a configuration of one jar from the project's repositories, without its dependencies. A lock file that does
   * not cover it yet costs a warning.
   */
  createTool(name: string, module: Provider<string>): FileCollection;
  /** Runs a tool on a JDK 17 or later, with any number of arguments. It captures the output, and ignores the exit code. */
  runJava(args: readonly string[]): Promise<ExecResult>;
}

export function addToInventory(
  project: Project,
  main: SourceSetParts,
  set: ConfigurationSet,
  toolchain: Provider<number>,
): void {
  const { tasks } = project;
  const entry: JavaInventoryEntry = {
    projectPath: project.path,
    language: 'java',
    tests: {
      usual: 'test',
      all: tasks.withType(Test),
      named: (name) => (tasks.names.includes(name) ? tasks.named(name, Test).get() : undefined),
    },
    dependencies: {
      coordinates() {
        const [group, version] = [project.group.get() || undefined, project.version.get()];
        const ecosystem = group && 'maven';
        return { ecosystem, group, name: project.name, version: version === 'unspecified' ? undefined : version };
      },
      async graphs({ withChecksums }) {
        const { graphsOf } = await import('./maven-graphs.ts');
        return graphsOf(project, set, main.configurations.runtimeClasspath, withChecksums);
      },
    },
    classes: main.classesDirectory,
    sources: project.files(
      main.sourceSet.java.srcDirs,
      main.compile.flatMap((task) => task.generatedSourceDirectory),
    ),
    sourceEncoding: main.compile.flatMap((task) => task.encoding),
    createTool: (name, module) => set.createTool(name, module),
    async runJava(args) {
      const { java } = await jdkForWorker(project, await jdkOf(project, toolchain.orUndefined()));
      const options = { environment: localeFor(project.context), captureOutput: true, ignoreExitCode: true };
      return withArgumentFile(project, args, (file) => project.exec({ command: java, args: [file], ...options }));
    },
  };
  project.service(inventory).add(entry);
}
