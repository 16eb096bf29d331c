import type { Readable } from 'node:stream';
import type { BuildDefinition, FileStatus, Origin, Plugin, SettingsDefinition } from '@treadle/core';
import type { EngineFileSystem } from './host/file-system.ts';
import type { BuildMemory } from './memory/build-memory.ts';
import type { FileMemory } from './memory/file-memory.ts';
import type { Footprint } from './reuse/footprint.ts';
import type { BuildWatch } from './watch/build-watch.ts';

/** What to build, where, and how. */
export interface BuildRequest {
  readonly rootDirectory: string;
  /** The folder whose project the task names are relative to. */
  readonly currentDirectory: string;
  readonly homeDirectory: string;
  /** Task names, each followed by its own flags. */
  readonly taskArguments: readonly string[];
  /** The command's own flags, to suggest when one after a task is misspelt. */
  readonly commandFlags?: readonly string[];
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly fileSystem: EngineFileSystem;
  readonly options: BuildOptions;
  /** What earlier builds in this folder left, on the same file system. Whoever gives it also closes it. */
  readonly memory?: BuildMemory;
  /** Stands in for the process's own standard input, for programs that read it. */
  readonly openInput?: () => Readable;
  /** Told of all that the build reads, under `--continuous`. */
  readonly watch?: BuildWatch;
  readonly signal?: AbortSignal;
  /** Whether the build has the process to itself, and so may catch what escapes from actions. */
  readonly ownsProcess?: boolean;
  createSource(tools: SourceTools): BuildSource;
}

export interface BuildOptions {
  readonly properties?: Readonly<Record<string, string>>;
  readonly excludedTasks?: readonly string[];
  /** A Git ref. Only the projects that the changes since then affect keep their requested tasks. */
  readonly affectedSince?: string;
  readonly dryRun?: boolean;
  readonly continueAfterFailure?: boolean;
  readonly rerunTasks?: boolean;
  readonly offline?: boolean;
  readonly refreshDependencies?: boolean;
  readonly writeLocks?: boolean;
  readonly strict?: boolean;
  /** Adds the events `task-graph`, `task-waiting` and `task-details`. Such a build is never answered from memory. */
  readonly describesTasks?: boolean;
  /** Default: `true`. */
  readonly buildCache?: boolean;
  /** Default: the number of processors. */
  readonly maxWorkers?: number;
}

/** Content hashes of code, by the name of the file or package as the user knows it. */
export type CodeHashes = Readonly<Record<string, string>>;

/** Supplies a build's definitions, and knows which code they came from. */
export interface BuildSource {
  loadSettings(): Promise<SettingsDefinition | undefined>;
  loadBuild(projectDirectory: string): Promise<BuildDefinition | undefined>;
  findPlugin(id: string, projectDirectory: string): Plugin;
  /** Whether a stack frame in this file is worth showing to the user. */
  isUserFile(file: string): boolean;
  /** The project's script with all that it imports and applies. */
  codeOfProject(projectDirectory: string): Promise<CodeHashes>;
  /** The file that defined a class with all that it imports, if that file is known. */
  codeOfClass(origin: Origin): Promise<CodeHashes | undefined>;
  /** The files and folders that decide what code configures a project or, for `undefined`, all projects. */
  placesOfCode?(projectDirectory: string | undefined): string[];
  /** A hash of all scripts, if any of these functions is written in one. Packages do not change within a process. */
  hashOfScriptsBehind?(functions: readonly unknown[]): string | undefined;
  /** Called when the build is over. */
  close?(): Promise<void>;
  /** How a thread can load a module of the build. Without this, workers run on the main thread. */
  threadFor?(url: string): ThreadProgram;
}

/** A module that calls `serveWorkers`, and the `workerData` that it needs. */
export interface ThreadProgram {
  readonly entry: URL;
  readonly data: unknown;
}

export interface SourceTools {
  readonly files: FileMemory;
  readonly watch: BuildWatch | undefined;
  /** The variables, for scripts to read. */
  readonly environment: BuildRequest['environment'];
  hashFile(path: string, status: FileStatus): Promise<string>;
  /** Where to note a read that goes past Treadle, if anywhere. */
  footprint(): Footprint | undefined;
}
