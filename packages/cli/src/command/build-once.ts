import { channel } from 'node:diagnostics_channel';
import fs from 'node:fs';
import type { Readable } from 'node:stream';
import {
  type BuildListener,
  BuildMemory,
  type BuildRequest,
  type BuildResult,
  type BuildSeries,
  type BuildWatch,
  createFileSystem,
  type Failure,
  type HeadStart,
  runBuild,
} from '@treadle/engine';
import { LONG_FLAGS } from '../arguments/flags.ts';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { BUILD_FILE, SETTINGS_FILE, treadleHome } from '../build-files.ts';
import { displayBuild } from '../console/display.ts';
import { wasReaderGone } from '../console/stop-reasons.ts';
import type { Streams } from '../console/streams.ts';
import { replaceFile } from '../files.ts';
import { ScriptSource } from '../scripts/script-source.ts';
import { EndlessTasks } from './endless-tasks.ts';

export const EXIT_CODES: Readonly<Record<BuildResult, number>> = {
  success: 0,
  failure: 1,
  'usage-error': 2,
  interrupted: 130,
};

/** For a closed pipe it is what a shell reports of a program that SIGPIPE has ended. */
export function exitCodeOfStop(signal: AbortSignal): number {
  return wasReaderGone(signal) ? 141 : EXIT_CODES.interrupted;
}

/** The testkit listens here. It is not public API. */
const TESTKIT_CHANNEL = channel('treadle:build-event');

/** Where a command runs: in its own process, or in a daemon. */
export interface Surroundings {
  readonly rootDirectory: string;
  readonly currentDirectory: string;
  readonly memory: BuildMemory;
  /** Only a daemon has one. */
  readonly series?: BuildSeries;
  readonly headStart?: HeadStart;
  readonly streams: Streams;
  readonly signal: AbortSignal;
  readonly openInput?: () => Readable;
}

export function createMemory(rootDirectory: string): BuildMemory {
  return new BuildMemory(createFileSystem(fs), rootDirectory);
}

/** Runs one build on the console, and returns its exit code. */
export async function buildOnce(
  commandLine: CommandLine,
  { streams, ...given }: Surroundings,
  watch?: BuildWatch,
): Promise<number> {
  const endless = new EndlessTasks(streams.readerGone);
  const surroundings = { ...given, signal: AbortSignal.any([given.signal, endless.signal]) };
  const display = displayBuild(commandLine.console, streams, surroundings);
  let firstFailure: Failure | undefined;
  const request = requestFor(commandLine, surroundings, watch);
  const report = commandLine.writesReport
    ? new (await import('@treadle/build-report')).BuildReport(request, {
        level: commandLine.console.level,
        streams,
        scriptNames: [BUILD_FILE, SETTINGS_FILE],
        replaceFile,
      })
    : undefined;
  const listener: BuildListener = (event) => {
    if (event.type === 'failure') firstFailure ??= event;
    display(event);
    report?.handle(event);
    endless.handle(event);
    TESTKIT_CHANNEL.publish(event);
  };
  // A watch learns what to wait for by seeing the build read it.
  const { series, headStart } = surroundings;
  const result = await (series && !watch ? series.run(request, listener, headStart) : runBuild(request, listener));
  if (result === 'interrupted') return exitCodeOfStop(surroundings.signal);
  // Only the low byte reaches the caller, and a failure must never look like success.
  const passedOn = result === 'failure' ? (firstFailure?.problem.exitCode ?? 0) & 0xff : 0;
  return passedOn || EXIT_CODES[result];
}

function requestFor(
  { taskArguments, options }: CommandLine,
  { series, headStart: _, ...surroundings }: Omit<Surroundings, 'streams'>,
  watch: BuildWatch | undefined,
): BuildRequest {
  const {
    rootDirectory,
    memory: { fileSystem },
  } = surroundings;
  const buildsAgain = series !== undefined || watch !== undefined;
  return {
    ...surroundings,
    homeDirectory: treadleHome(),
    taskArguments,
    commandFlags: LONG_FLAGS,
    options,
    environment: process.env,
    fileSystem,
    watch,
    ownsProcess: true,
    createSource: (tools) => new ScriptSource(rootDirectory, fileSystem, tools, buildsAgain),
  };
}
