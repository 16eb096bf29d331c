import type { ExecResult, FileCollection, Project, Provider, TaskCollection, TaskProvider } from '@treadle/core';
import { jdkAtLeast, runJava } from '@treadle/jvm';
import { toolClasspath } from '@treadle/maven';
import { type InventoryEntry, inventory } from '@treadle/plugin-base';
import { type JvmBaseHandles, Test } from '@treadle/plugin-jvm-base';
import type { JavaCompile } from './compile/java-compile.ts';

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
   * Makes a class path of one jar from the project's repositories, without its dependencies. A lock file that does
   * not cover it yet costs a warning.
   */
  createTool(name: string, module: Provider<string>): FileCollection;
  /** Runs a tool on a JDK 17 or later, with any number of arguments. It captures the output, and ignores the exit code. */
  runJava(args: readonly string[]): Promise<ExecResult>;
}

export function addToInventory(project: Project, jvm: JvmBaseHandles, compile: TaskProvider<JavaCompile>): void {
  const { tasks } = project;
  const { main } = jvm.sourceSets;
  const entry: JavaInventoryEntry = {
    projectPath: project.path,
    language: 'java',
    tests: {
      usual: 'test',
      all: tasks.withType(Test),
      named: (name) => (tasks.names.includes(name) ? tasks.named(name, Test).get() : undefined),
    },
    dependencies: jvm.dependencyInventory,
    classes: main.classesDirectories,
    sources: project.files(
      main.sourceDirectories,
      compile.flatMap((task) => task.generatedSourceDirectory),
    ),
    sourceEncoding: compile.flatMap((task) => task.encoding),
    createTool: (name, module) => toolClasspath(project, name, module, { transitive: false }),
    runJava: async (args) =>
      runJava(project, { jdk: await jdkAtLeast(project, 17), args, captureOutput: true, ignoreExitCode: true }),
  };
  project.service(inventory).add(entry);
}
