// The engine serves the CLI and the testkit of the same version. It is not public API.
export type {
  BuildEvent,
  BuildListener,
  BuildResult,
  Failure,
  GraphNode,
  Outcome,
  TaskCounts,
  TaskDetails,
} from './events.ts';
export { hashText } from './fingerprint/hash.ts';
export { createFileSystem, type EngineFileSystem } from './host/file-system.ts';
export { below, selfAndAncestors } from './host/paths.ts';
export { BuildMemory } from './memory/build-memory.ts';
export { framesOf } from './problems/stack.ts';
export { UsageError } from './problems/usage-error.ts';
export type { BuildOptions, BuildRequest, BuildSource, CodeHashes, SourceTools, ThreadProgram } from './request.ts';
export { BuildSeries, type HeadStart } from './reuse/build-series.ts';
export { tracedEnvironment } from './reuse/traced-environment.ts';
export { runBuild } from './run-build.ts';
export { StateFormat } from './state/state-file.ts';
export { errorCode, errorMessage } from './system/errors.ts';
export { BuildWatch } from './watch/build-watch.ts';
