import './project/loaded-copies.ts';

export type { ConfigurableFileCollection, FileCollection, FileSource } from './files/file-collection.ts';
export type { DirectoryProperty, DirectoryProvider, RegularFileProperty } from './files/file-property.ts';
export type { FileStatus, FileSystem } from './files/file-system.ts';
export type { Directory, DirectoryEntry, FileOrDirectory, FileSystemLocation, RegularFile } from './files/location.ts';
export { isWithin } from './files/paths.ts';
export type { Patterns } from './files/patterns.ts';
export { changedSince, hasSettled } from './files/status-rules.ts';
export type { FileEntry, WalkOptions } from './files/walk.ts';
export type { OptionSettings } from './model/class-declarations.ts';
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
} from './model/decorators.ts';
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
} from './model/definitions.ts';
export type { ExecOptions, ExecResult } from './model/exec.ts';
export type { FileChange, InputChanges } from './model/input-changes.ts';
export type {
  FileNormalizer,
  InputFilesBuilder,
  InputValueBuilder,
  PathSensitivity,
  TaskInputs,
} from './model/inputs.ts';
export type { Logger, LogLevel } from './model/logger.ts';
export type { OutputBuilder, TaskOutputs } from './model/outputs.ts';
export type {
  BuildContext,
  Download,
  ObjectFactory,
  Project,
  ProjectLayout,
  ProviderFactory,
} from './model/project.ts';
export type { TestResult } from './model/reports.ts';
export {
  type Action,
  DefaultTask,
  type Progress,
  type Task,
  type TaskPredicate,
  type TaskReference,
  type TaskType,
} from './model/task.ts';
export type { TaskCollection, TaskContainer } from './model/task-container.ts';
export type { Configure, TaskProvider } from './model/task-provider.ts';
export { defineWorker, type WorkerContext, type WorkerDefinition, type WorkerOptions } from './model/worker.ts';
export { captureOrigin, type Origin } from './problems/origin.ts';
export { BuildError, type Place, type Problem, type SourceLocation } from './problems/problem.ts';
export { didYouMean } from './problems/suggest.ts';
export type { ListProperty, MapProperty } from './providers/collection-property.ts';
export type { Property } from './providers/property.ts';
export { isProvider, type Lazy, type Provider } from './providers/provider.ts';
export { namesCredential } from './secrets/recognize.ts';
export { createRedactor, type RedactorOptions, type Secret } from './secrets/redactor.ts';
