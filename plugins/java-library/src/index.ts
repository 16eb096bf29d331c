export { JavaCompile } from './compile/java-compile.ts';
export type { Configuration } from './dependencies/configuration.ts';
export { type DependencyNotation, type Platform, platform } from './dependencies/notation.ts';
export type { Repositories } from './dependencies/repositories.ts';
export type { DependencyScope, JavaLibraryHandles } from './handles.ts';
export { javaLibrary } from './java-library-plugin.ts';
export { JavaExec } from './run/java-exec.ts';
export type { SourceDirectories, SourceSet } from './source-set.ts';
export { Test } from './testing/test.ts';
