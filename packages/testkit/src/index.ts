export type { BuildRecord } from './build-record.ts';
export { MemoryBuild, type MemoryBuildOptions, type RunOptions } from './memory-build.ts';
