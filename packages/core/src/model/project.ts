import type { ConfigurableFileCollection, FileCollection, FileSource } from '../files/file-collection.ts';
import type { DirectoryProperty, RegularFileProperty } from '../files/file-property.ts';
import type { FileSystem } from '../files/file-system.ts';
import type { Directory, RegularFile } from '../files/location.ts';
import type { Patterns } from '../files/patterns.ts';
import type { ListProperty, MapProperty } from '../providers/collection-property.ts';
import type { Property } from '../providers/property.ts';
import type { Lazy, Provider } from '../providers/provider.ts';
import type { Plugin, ServiceDefinition } from './definitions.ts';
import type { ExecOptions, ExecResult } from './exec.ts';
import type { Logger } from './logger.ts';
import type { TaskContainer } from './task-container.ts';
import type { WorkerDefinition, WorkerOptions } from './worker.ts';

/** One folder of a build, with its tasks. */
export interface Project {
  readonly name: string;
  /** `:` for the root project, `:libs:util` for the one in `libs/util`. */
  readonly path: string;
  /** Default: the empty string. */
  readonly group: Property<string>;
  /** Default: `unspecified`. */
  readonly version: Property<string>;
  readonly layout: ProjectLayout;
  readonly tasks: TaskContainer;
  readonly providers: ProviderFactory;
  readonly objects: ObjectFactory;
  readonly logger: Logger;
  readonly context: BuildContext;

  /** Applies a plugin once, however often it is asked for, and returns its handles. */
  apply<Handles>(plugin: Plugin<Handles>): Handles;
  /** Applies a bundled plugin, or one that a file in `buildSrc/src` exports, by its id. */
  apply(id: string): unknown;
  /** Calls `react` with a plugin's handles once it is applied, be that before or after this call. It applies nothing. */
  withPlugin<Handles>(plugin: Plugin<Handles>, react: (handles: Handles) => unknown): void;
  /** The same by id, for a plugin that need not be installed. */
  withPlugin<Handles = unknown>(id: string, react: (handles: Handles) => unknown): void;
  /** A file, relative to the project's folder. */
  file(path: string): RegularFile;
  files(...sources: FileSource[]): ConfigurableFileCollection;
  /** The files under a folder that match. */
  fileTree(directory: Lazy<Directory | string>, patterns?: Patterns): FileCollection;
  /** Offers files to the other projects under a name. Further calls add to them. */
  share(name: string, ...sources: FileSource[]): void;
  /** What these projects share under a name or, with no path given, all that do. It carries the tasks that make it. */
  sharedFiles(name: string, ...projectPaths: string[]): FileCollection;
  /** The build's one instance of a service, created on first use. */
  service<T>(definition: ServiceDefinition<T>): T;
  /** Runs a process. Its output is the running task's, and it is stopped if the build is. */
  exec(options: ExecOptions): Promise<ExecResult>;
  /** Runs a worker in another thread, from a task's action. It is stopped if the action fails or the build is stopped. */
  runWorker<Input, Output>(
    worker: WorkerDefinition<Input, Output>,
    input: NoInfer<Input>,
    options?: WorkerOptions,
  ): Promise<Output>;
}

/** Where a project's files are. */
export interface ProjectLayout {
  readonly projectDirectory: Directory;
  /** Default: `build` in the project's folder. */
  readonly buildDirectory: DirectoryProperty;
}

/** Creates providers. */
export interface ProviderFactory {
  /** An environment variable. */
  env(name: string): Provider<string>;
  /** A value given on the command line as `-Pname=value`. */
  property(name: string): Provider<string>;
  /** The text of a file that no task writes, for use while configuring. It has no value if there is no such file. */
  fileText(file: RegularFile | string): Provider<string>;
  /** The result of a function, which is called on each read. */
  of<T>(compute: () => T | undefined): Provider<T>;
}

/** Creates properties, for a plugin's handles or a task's fields. */
export interface ObjectFactory {
  /** `displayName` is what a message calls the property when its value is missing. */
  property<T>(displayName?: string): Property<T>;
  /** It starts as an empty list. */
  listProperty<T>(): ListProperty<T>;
  /** It starts as an empty record. */
  mapProperty<V>(): MapProperty<V>;
  fileProperty(): RegularFileProperty;
  directoryProperty(): DirectoryProperty;
}

/** A file on its way to this machine. */
export interface Download {
  /** The file's name. A URL will not do, as it may hold credentials. */
  readonly name: string;
  /** How much has arrived. */
  readonly bytes: number;
  readonly totalBytes?: number;
  /** It is `true` once, when all has arrived. */
  readonly isComplete: boolean;
}

/** What all projects of the running build have in common. */
export interface BuildContext {
  readonly rootDirectory: string;
  /** `$TREADLE_HOME`, for downloads and whatever else builds may share. It may be deleted between builds. */
  readonly homeDirectory: string;
  readonly projectPaths: readonly string[];
  /** Whether `--offline` was given. */
  readonly offline: boolean;
  /** Whether `--refresh-dependencies` was given. */
  readonly refreshDependencies: boolean;
  /** Whether `--write-locks` was given. */
  readonly writeLocks: boolean;
  /** For finding tools. A value that a result depends on belongs in an input, through `providers.env`. */
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly fileSystem: FileSystem;
  /** Aborted when the build is interrupted. */
  readonly signal: AbortSignal;
  /** Tells how far a download is, for the live console and `--json`. It prints nothing. */
  reportDownload(download: Download): void;
  /**
   * Reads, as plain data, what Treadle cannot see being read, such as an installed tool or the time. Before the daemon
   * reuses anything of this build, it calls `look` again and compares. `description` is a noun, such as `'the JDK'`.
   */
  observe<T>(description: string, look: (environment: BuildContext['environment']) => T | Promise<T>): Promise<T>;
}
