export type { Configuration } from './dependencies/configuration.ts';
export type { DeclaredDependency } from './dependencies/declared-dependency.ts';
export {
  constraint,
  type DependencyNotation,
  enforcedPlatform,
  excluding,
  platform,
  type RefinedDependency,
  testJarOf,
} from './dependencies/notation.ts';
export type { DependencyScope, JvmBaseHandles } from './handles.ts';
export type { JavaComponent } from './java-component.ts';
export { type JavaPlatformHandles, javaPlatform } from './java-platform-plugin.ts';
export { jvmBase } from './jvm-base-plugin.ts';
export { JavaExec } from './run/java-exec.ts';
export type { SourceDirectories, Sources } from './source-sets/source-directories.ts';
export type { JvmSourceSet } from './source-sets/source-set.ts';
export { Test } from './testing/test.ts';
