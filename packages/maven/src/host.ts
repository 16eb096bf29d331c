// For Treadle's own packages of the same version. It is not public API.
export { type Dependency, type ModuleDependency, moduleKey, type Usage } from './dependency.ts';
export { VersionConflict } from './graph/conflicts.ts';
export { settle } from './graph/settle.ts';
export type { GraphNode } from './graph/traverse.ts';
export { tellOfDownload } from './metadata/downloads.ts';
export { artifactOf, toDependency } from './metadata/pom-variant.ts';
export { type ModuleSource, RepositoryClient } from './metadata/repository-client.ts';
export { Unresolvable } from './metadata/variant.ts';
export { parseExclusion } from './notation.ts';
export { type Repository, settingsFile } from './repository.ts';
export { compareVersions } from './versions/order.ts';
