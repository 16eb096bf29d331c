// For Treadle's own packages of the same version. It is not public API.
export { type Dependency, type ModuleDependency, moduleKey, type Usage } from './coordinates/dependency.ts';
export { parseExclusion } from './coordinates/notation.ts';
export { VersionConflict } from './graph/conflicts.ts';
export { resolve } from './graph/resolve.ts';
export { settle } from './graph/settle.ts';
export type { GraphNode } from './graph/traverse.ts';
export { tellOfDownload } from './metadata/downloads.ts';
export { artifactOf, toDependency } from './metadata/pom-variant.ts';
export { type ModuleSource, RepositoryClient } from './metadata/repository-client.ts';
export { Unresolvable } from './metadata/variant.ts';
export { viewGraph } from './report/graph-view.ts';
export { type Repository, settingsFile } from './repositories/repository.ts';
export { compareVersions } from './versions/order.ts';
export { askWorker } from './worker/ask-worker.ts';
export type { Coordinates, PomDependency } from './worker/protocol.ts';
