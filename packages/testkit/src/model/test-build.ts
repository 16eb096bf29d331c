import type { Project } from '@treadle/core';
import type { BuildResult } from './build-result.ts';

/** Stands for `build.treadle.ts`: the root project's function, or one for each folder, with `.` as the root. */
export type BuildScripts = ((project: Project) => unknown) | Readonly<Record<string, (project: Project) => unknown>>;

/** Tasks and flags, as after `treadle`. A text is split at white space, so an argument with a space needs a list. */
export type CommandLine = string | readonly string[];

/** What a run takes beside its command line. */
export interface RunOptions {
  /** Laid over the environment of the test. `undefined` removes a variable. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
}

/** A build for one test, with a folder and a build cache of its own. Names of files are relative to its root. */
export interface TestBuild {
  /** The absolute path of a file, or of the root. */
  path(name?: string): string;
  /** Writes files, with the folders that they need. */
  write(files: Readonly<Record<string, string | Uint8Array>>): this;
  /** Reads a file as UTF-8. */
  read(name: string): string;
  /** Reads a file as it is. */
  readBytes(name: string): Uint8Array;
  /** Whether there is such a file or folder. */
  exists(name: string): boolean;
  /** The files and links at any depth under a folder, relative to it, with `/` as the separator. */
  list(folder?: string): string[];
  /** Removes a file or a whole folder. */
  remove(name: string): this;
  /** Runs the build. If it fails, this rejects with all that it printed. */
  run(commandLine: CommandLine, options?: RunOptions): Promise<BuildResult>;
  /** Runs a build that ought to fail, and rejects if it does not. */
  runAndFail(commandLine: CommandLine, options?: RunOptions): Promise<BuildResult>;
}
