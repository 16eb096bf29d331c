// The loader serves the CLI of the same version. It is not public API.
export { BUILD_FILE, findRoot, nearestWith, SETTINGS_FILE } from './build-files.ts';
export { isInstalled, type Manifest, type PackageFinder } from './packages/package-finder.ts';
export { ImportResolver } from './scripts/import-resolver.ts';
export { ScriptRuntime } from './scripts/script-runtime.ts';
export { ScriptSource } from './scripts/script-source.ts';
