import type { BuildDefinition, Origin, Plugin, SettingsDefinition } from '@treadle/core';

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
