import type { ConfigurableFileCollection, FileCollection, TaskProvider } from '@treadle/core';
import type { JvmBaseHandles, JvmSourceSet, SourceDirectories, Test } from '@treadle/plugin-jvm-base';
import type { JavaCompile } from './compile/java-compile.ts';
import type { Javadoc } from './docs/javadoc.ts';

/** Sources that are compiled together. */
export interface SourceSet {
  readonly name: string;
  /** Default: `src/<name>/java`. */
  readonly java: SourceDirectories;
  /** Default: `src/<name>/resources`. */
  readonly resources: SourceDirectories;
  /** The folders of compiled classes and of processed resources. */
  readonly output: FileCollection;
  readonly compileClasspath: ConfigurableFileCollection;
  /** It starts with `output`. */
  readonly runtimeClasspath: ConfigurableFileCollection;
}

/** A source set of the build's own, with its configurations and tasks. */
export interface ExtraSourceSet extends SourceSet, Pick<JvmSourceSet, 'configurations' | 'dependencies'> {
  readonly tasks: JvmSourceSet['tasks'] & { readonly compileJava: TaskProvider<JavaCompile> };
}

/** What applying `javaLibrary` returns. */
export interface JavaLibraryHandles
  extends Omit<JvmBaseHandles, 'sourceSets' | 'documentation' | 'dependencyInventory'> {
  readonly tasks: JvmBaseHandles['tasks'] & {
    readonly compileJava: TaskProvider<JavaCompile>;
    readonly compileTestJava: TaskProvider<JavaCompile>;
    readonly javadoc: TaskProvider<Javadoc>;
  };
  readonly sourceSets: {
    readonly main: SourceSet;
    readonly test: SourceSet;
    /** Adds a source set in `src/<name>`, which sees nothing of the others. */
    create(name: string): ExtraSourceSet;
    /** Adds a source set that is set up as `test` is, and a task of the same name that runs it. `check` does not. */
    createTests(name: string): ExtraSourceSet & { readonly tasks: { readonly test: TaskProvider<Test> } };
  };
}
