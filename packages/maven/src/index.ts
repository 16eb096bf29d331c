// This package serves the bundled plugins of the same version. It is not public API.
export { type Catalog, parseCatalog } from './catalog.ts';
export type { Dependency, LocalDependency, ModuleDependency, ModuleVersion, Usage } from './dependency.ts';
export { type Resolution, resolve } from './graph/resolve.ts';
export { type Repository, RepositoryClient } from './metadata/repository-client.ts';
export { parseNotation } from './notation.ts';
