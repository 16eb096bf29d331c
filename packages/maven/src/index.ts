export {
  type CatalogEntries,
  type CatalogEntry,
  catalogOf,
  type ModuleNotation,
  modulesOf,
  type VersionCatalog,
} from './catalog/catalog.ts';
export {
  type Dependency,
  type Exclusion,
  type LocalDependency,
  type ModuleDependency,
  type ModuleVersion,
  moduleKey,
  type Usage,
} from './coordinates/dependency.ts';
export { commonExclusions, isExcluded } from './coordinates/exclusions.ts';
export { parseExclusion, parseNotation } from './coordinates/notation.ts';
export type { Resolution } from './graph/resolve.ts';
export type { ModuleEdge, ModuleNode } from './report/module-graph.ts';
export type { Repositories } from './repositories/repositories.ts';
export { parseRepository, type Repository } from './repositories/repository.ts';
export { type Upload, upload } from './repositories/upload.ts';
export {
  type DependencyRequest,
  type DependencySet,
  type DependencyView,
  type Resolver,
  resolverOf,
} from './resolver.ts';
export { type ToolOptions, toolClasspath } from './tool-classpath.ts';
export { compareVersions } from './versions/order.ts';
export { describeRequest, type VersionRequest } from './versions/request.ts';
export { isFixedVersion } from './versions/selector.ts';
