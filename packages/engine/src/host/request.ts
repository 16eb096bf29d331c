import type { Readable } from 'node:stream';
import type { FileStatus } from '@treadle/core';
import type { FileMemory } from '../files/file-memory.ts';
import type { ReadRecord } from '../files/reads/read-record.ts';
import type { BuildWatch } from '../files/watch/build-watch.ts';
import type { BuildSource } from '../model/build-source.ts';
import type { BuildCommand, Environment } from '../model/command.ts';
import type { EngineFileSystem } from '../system/file-system.ts';
import type { BuildMemory } from './build-memory.ts';

/** A command, with all that the process lends it. */
export interface BuildRequest extends BuildCommand {
  readonly fileSystem: EngineFileSystem;
  /** What earlier builds in this folder left, on the same file system. Whoever gives it also closes it. */
  readonly memory?: BuildMemory;
  /** Stands in for the process's own standard input, for programs that read it. */
  readonly openInput?: () => Readable;
  /** Told of all that the build reads, under `--continuous`. */
  readonly watch?: BuildWatch;
  /** Gets the values that the build has read as secrets, just before the event `build-finished`. */
  readonly secrets?: Set<string>;
  readonly signal?: AbortSignal;
  /** Whether the build has the process to itself, and so may catch what escapes from actions. */
  readonly ownsProcess?: boolean;
  createSource(tools: SourceTools): BuildSource;
}

export interface SourceTools {
  readonly files: FileMemory;
  readonly watch: BuildWatch | undefined;
  /** The variables, for scripts to read. */
  readonly environment: Environment;
  hashFile(path: string, status: FileStatus): Promise<string>;
  /** Where to note a read that goes past Treadle, if anywhere. */
  record(): ReadRecord | undefined;
}
