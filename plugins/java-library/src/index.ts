export type { CatalogEntry, ModuleNotation, Repositories, VersionCatalog } from '@treadle/maven';
export {
  type Configuration,
  constraint,
  type DeclaredDependency,
  type DependencyNotation,
  type DependencyScope,
  enforcedPlatform,
  excluding,
  type JavaComponent,
  JavaExec,
  type JavaPlatformHandles,
  javaPlatform,
  platform,
  type RefinedDependency,
  type SourceDirectories,
  Test,
  testJarOf,
} from '@treadle/plugin-jvm-base';
export { JavaCompile } from './compile/java-compile.ts';
export { Javadoc } from './docs/javadoc.ts';
export type { ExtraSourceSet, JavaLibraryHandles, SourceSet } from './handles.ts';
export type { JavaInventoryEntry } from './inventory-entry.ts';
export { javaLibrary } from './java-library-plugin.ts';
