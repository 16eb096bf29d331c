// This package serves the bundled plugins of the same version. It is not public API.
export { type Catalog, parseCatalog } from './catalog.ts';
export type { Dependency, Exclusion, ModuleDependency, Usage } from './dependency.ts';
export { moduleKey } from './dependency.ts';
export { intersect, isExcluded } from './graph/exclusions.ts';
export { type Resolution, resolve } from './graph/resolve.ts';
export type { ResolveRequest } from './graph/settle.ts';
export { type ModuleSource, RepositoryClient } from './metadata/repository-client.ts';
export { Unresolvable } from './metadata/variant.ts';
export { parseExclusion, parseNotation } from './notation.ts';
export { checksumOf, lockOf } from './project-lock.ts';
export { dependencyInsight } from './report/dependency-insight.ts';
export { dependencyTree } from './report/dependency-tree.ts';
export { type GraphView, viewGraph } from './report/graph-view.ts';
export { mavenLocal, mavenLocalOverride, parseRepository, type Repository, settingsFile } from './repository.ts';
export { compareVersions } from './versions/order.ts';
export { describeRequest, type VersionRequest } from './versions/request.ts';
export { isFixed, matches as matchesVersion } from './versions/selector.ts';
