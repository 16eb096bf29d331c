// The engine serves the CLI and the testkit of the same version. It is not public API.

export { BuildSeries, type IdleCheck } from './build/build-series.ts';
export { runBuild } from './build/run-build.ts';
export { ReadRecord } from './files/reads/read-record.ts';
export { tracedEnvironment } from './files/reads/traced-environment.ts';
export { tracedFileSystem } from './files/reads/traced-file-system.ts';
export { StateFormat } from './files/state-file.ts';
export { BuildWatch } from './files/watch/build-watch.ts';
export { BuildMemory } from './host/build-memory.ts';
export type { BuildRequest, SourceTools } from './host/request.ts';
export type { BuildSource, CodeHashes, ThreadProgram } from './model/build-source.ts';
export type { BuildOptions } from './model/command.ts';
export type {
  BuildEvent,
  BuildListener,
  BuildResult,
  Failure,
  GraphNode,
  Outcome,
  TaskCounts,
  TaskDetails,
} from './model/events.ts';
export { framesOf } from './model/stack.ts';
export { UsageError } from './model/usage-error.ts';
export { errorCode, errorMessage } from './system/errors.ts';
export { createFileSystem, type EngineFileSystem } from './system/file-system.ts';
export { hashText } from './system/hash.ts';
export { below, selfAndAncestors } from './system/paths.ts';
