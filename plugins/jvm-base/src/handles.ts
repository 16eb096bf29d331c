import type { ConfigurableFileCollection, Property, TaskProvider } from '@treadle/core';
import type { CatalogEntries, Repositories } from '@treadle/maven';
import type { Jar } from '@treadle/plugin-archive';
import type { BaseHandles, Copy, InventoryEntry } from '@treadle/plugin-base';
import type { Configuration } from './dependencies/configuration.ts';
import type { DependencyNotation } from './dependencies/notation.ts';
import type { JavaComponent } from './java-component.ts';
import type { JvmSourceSet } from './source-sets/source-set.ts';
import type { Test } from './testing/test.ts';

/**
 * The ways to declare a dependency. Projects that depend on this one compile against its `api` dependencies, and
 * run with its `implementation` and `runtimeOnly` ones as well.
 */
export type DependencyScope =
  | 'api'
  | 'implementation'
  | 'compileOnly'
  | 'runtimeOnly'
  | 'annotationProcessor'
  | 'testImplementation'
  | 'testCompileOnly'
  | 'testRuntimeOnly'
  | 'testAnnotationProcessor';

type ClassPathName = 'compileClasspath' | 'runtimeClasspath' | 'testCompileClasspath' | 'testRuntimeClasspath';

/** What applying `jvmBase` returns. */
export interface JvmBaseHandles {
  readonly tasks: BaseHandles['tasks'] & {
    readonly processResources: TaskProvider<Copy>;
    readonly classes: TaskProvider;
    readonly jar: TaskProvider<Jar>;
    readonly processTestResources: TaskProvider<Copy>;
    readonly testClasses: TaskProvider;
    readonly test: TaskProvider<Test>;
    readonly dependencies: TaskProvider;
    readonly dependencyInsight: TaskProvider;
  };
  readonly sourceSets: {
    readonly main: JvmSourceSet;
    readonly test: JvmSourceSet;
    /** Adds a source set in `src/<name>`, which sees nothing of the others. */
    create(name: string): JvmSourceSet;
    /** Adds a source set that is set up as `test` is, and a task of the same name that runs it. `check` does not. */
    createTests(name: string): { readonly sourceSet: JvmSourceSet; readonly test: TaskProvider<Test> };
    /** Calls `configure` with each source set, be it added before or after this call. It is how a language joins in. */
    configureEach(configure: (sourceSet: JvmSourceSet) => unknown): void;
  };
  readonly configurations: Readonly<Record<DependencyScope | ClassPathName, Configuration>> & {
    /** Creates a configuration of the build's own, which resolves as for running. */
    create(name: string): Configuration;
  };
  readonly dependencies: Readonly<Record<DependencyScope, (...dependencies: DependencyNotation[]) => void>>;
  /** The build's `libs.versions.toml`. */
  readonly libs: CatalogEntries;
  readonly repositories: Repositories;
  /** The Java version to compile for. Default: the JDK's own. */
  readonly release: Property<number>;
  /** The Java version of the installed JDK to compile, test and run with. Default: `JAVA_HOME`, or the `PATH`. */
  readonly toolchain: Property<number>;
  /** What the project offers to its users, for a plugin that publishes it. */
  readonly component: JavaComponent;
  /** The folders that go into `javadocJar`. A language adds its documentation task. */
  readonly documentation: ConfigurableFileCollection;
  /** The `dependencies` for a language's entry in the inventory, from which the reports are made. */
  readonly dependencyInventory: NonNullable<InventoryEntry['dependencies']>;
  /** Adds `sourcesJar` to `assemble`. */
  withSourcesJar(): TaskProvider<Jar>;
  /** Adds `javadocJar` to `assemble`. */
  withJavadocJar(): TaskProvider<Jar>;
  /** Adds `testJar` to `assemble`. Other projects can then depend on `testJarOf(path)`. */
  withTestJar(): TaskProvider<Jar>;
}
