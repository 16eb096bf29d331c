export {
  type CliBuildOptions,
  cliBuild,
  type DiskBuildOptions,
  diskBuild,
  type MemoryBuildOptions,
  memoryBuild,
} from './builds.ts';
export { type CheckOptions, type CheckResult, checkTask, type InputChange } from './check/check-task.ts';
export type { BuildResult, TaskOutcome, TaskResult } from './model/build-result.ts';
export type { BuildScripts, CommandLine, RunOptions, TestBuild } from './model/test-build.ts';
