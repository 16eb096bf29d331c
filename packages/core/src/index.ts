import './project/loaded-copies.ts';

export type { ConfigurableFileCollection, FileCollection, FileSource } from './files/file-collection.ts';
export type { DirectoryProperty, DirectoryProvider, RegularFileProperty } from './files/file-property.ts';
export type { FileStatus, FileSystem } from './files/file-system.ts';
export type { Directory, DirectoryEntry, FileOrDirectory, FileSystemLocation, RegularFile } from './files/location.ts';
export type { Patterns } from './files/patterns.ts';
export type { FileEntry, WalkOptions } from './files/walk.ts';
export { captureOrigin, type Origin } from './problems/origin.ts';
export { BuildError, type Place, type Problem, type SourceLocation } from './problems/problem.ts';
export { didYouMean } from './problems/suggest.ts';
export {
  type BuildDefinition,
  defineBuild,
  definePlugin,
  defineSettings,
  defineSettingsPlugin,
  type Plugin,
  type ServiceDefinition,
  type Settings,
  type SettingsDefinition,
  type SettingsPlugin,
} from './project/definitions.ts';
export type { ExecOptions, ExecResult } from './project/exec.ts';
export type {
  BuildContext,
  Download,
  ObjectFactory,
  Project,
  ProjectLayout,
  ProviderFactory,
} from './project/project.ts';
export { defineWorker, type WorkerContext, type WorkerDefinition, type WorkerOptions } from './project/worker.ts';
export type { ListProperty, MapProperty } from './providers/collection-property.ts';
export type { Property } from './providers/property.ts';
export { isProvider, type Lazy, type Provider } from './providers/provider.ts';
export type { OptionSettings } from './tasks/class-declarations.ts';
export {
  CacheableTask,
  Classpath,
  CompileClasspath,
  Destroys,
  Incremental,
  Input,
  InputDirectory,
  InputFile,
  InputFiles,
  Internal,
  type MemberDecorator,
  Option,
  Optional,
  OutputDirectory,
  OutputFile,
  PathSensitive,
  SkipWhenEmpty,
  TaskAction,
} from './tasks/decorators.ts';
export type { FileChange, InputChanges } from './tasks/input-changes.ts';
export type {
  FileNormalizer,
  InputFilesBuilder,
  InputValueBuilder,
  PathSensitivity,
  TaskInputs,
} from './tasks/inputs.ts';
export type { Logger, LogLevel } from './tasks/logger.ts';
export type { OutputBuilder, TaskOutputs } from './tasks/outputs.ts';
export type { TestResult } from './tasks/reports.ts';
export {
  type Action,
  DefaultTask,
  type Progress,
  type Task,
  type TaskPredicate,
  type TaskReference,
  type TaskType,
} from './tasks/task.ts';
export type { TaskCollection, TaskContainer } from './tasks/task-container.ts';
export type { Configure, TaskProvider } from './tasks/task-provider.ts';
