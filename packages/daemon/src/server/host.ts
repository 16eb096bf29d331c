import type { Readable } from 'node:stream';
import type { BuildMemory, BuildSeries, IdleCheck } from '@treadle/engine';
import type { Output } from '../protocol.ts';

/** What the program that runs as a daemon has to supply. */
export interface DaemonHost {
  /** The code in the process. Node cannot load a package anew, so the daemon ends once that is out of date. */
  readonly code: { hasChanged(): boolean; fitsEnvironment(): boolean; readonly mayBeStale: boolean };
  readonly stoppingSignals: readonly NodeJS.Signals[];
  /** Reads a command line. Unless it is a build in `root`, there is no result, and the client runs it itself. */
  accept(argv: readonly string[], root: string): RunCommand | undefined;
}

/** Gives the exit code, or `restart` if only a new process can go on. */
export type RunCommand = (context: CommandContext) => Promise<number | 'restart'>;

export interface CommandContext {
  readonly memory: BuildMemory;
  readonly series: BuildSeries;
  readonly idleCheck: IdleCheck | undefined;
  readonly output: Output;
  /** Resolves when nobody reads the client's standard output any more. */
  readonly readerGone: Promise<void>;
  readonly signal: AbortSignal;
  readonly openInput: () => Readable;
}
