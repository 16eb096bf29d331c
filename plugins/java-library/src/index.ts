export { JavaCompile } from './compile/java-compile.ts';
export type { CatalogEntry, VersionCatalog } from './dependencies/catalog.ts';
export type { Configuration } from './dependencies/configuration.ts';
export type { DeclaredDependency } from './dependencies/declared-dependency.ts';
export {
  constraint,
  type DependencyNotation,
  enforcedPlatform,
  excluding,
  type ModuleNotation,
  platform,
  type RefinedDependency,
  testJarOf,
} from './dependencies/notation.ts';
export type { Repositories } from './dependencies/repositories.ts';
export { Javadoc } from './docs/javadoc.ts';
export type { DependencyScope, JavaLibraryHandles } from './handles.ts';
export type { JavaInventoryEntry } from './inventory/java-entry.ts';
export type { JavaComponent } from './java-component.ts';
export { javaLibrary } from './java-library-plugin.ts';
export { type JavaPlatformHandles, javaPlatform } from './java-platform-plugin.ts';
export { JavaExec } from './run/java-exec.ts';
export type { ExtraSourceSet, SourceDirectories, SourceSet } from './source-set.ts';
export { Test } from './testing/test.ts';
