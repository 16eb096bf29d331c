import { channel } from 'node:diagnostics_channel';
import type { Readable } from 'node:stream';
import {
  type BuildListener,
  type BuildMemory,
  type BuildRequest,
  type BuildSeries,
  type BuildWatch,
  type Failure,
  type IdleCheck,
  runBuild,
} from '@treadle/engine';
import { BUILD_FILE, type ScriptRuntime, ScriptSource, SETTINGS_FILE } from '@treadle/script-loader';
import { LONG_FLAGS } from '../arguments/flags.ts';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import type { Streams } from '../console/streams.ts';
import { replaceFile } from '../files.ts';
import { treadleHome } from '../installation/home.ts';
import type { BuildPlace } from '../locate-build.ts';
import { displayBuild } from './display.ts';
import { EndlessTasks } from './endless-tasks.ts';
import { EXIT_CODES, exitCodeOfStop } from './exit-codes.ts';

/** The testkit listens here. It is not public API. */
const TESTKIT_CHANNEL = channel('treadle:build-event');

/** Where a command runs: in its own process, or in a daemon. */
export interface BuildContext extends BuildPlace {
  readonly runtime: ScriptRuntime;
  readonly memory: BuildMemory;
  /** Only a daemon has one. */
  readonly series?: BuildSeries;
  readonly idleCheck?: IdleCheck;
  readonly streams: Streams;
  readonly signal: AbortSignal;
  readonly openInput?: () => Readable;
}

/** Runs one build on the console, and returns its exit code. */
export async function buildOnce(
  commandLine: CommandLine,
  { streams, ...given }: BuildContext,
  watch?: BuildWatch,
): Promise<number> {
  const endless = new EndlessTasks(streams.readerGone);
  const context = { ...given, signal: AbortSignal.any([given.signal, endless.signal]) };
  const display = displayBuild(commandLine.console, streams, context);
  let firstFailure: Failure | undefined;
  const request = requestFor(commandLine, context, watch);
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
  const { series, idleCheck } = context;
  const result = await (series && !watch ? series.run(request, listener, idleCheck) : runBuild(request, listener));
  if (result === 'interrupted') return exitCodeOfStop(context.signal);
  // Only the low byte reaches the caller, and a failure must never look like success.
  const passedOn = result === 'failure' ? (firstFailure?.problem.exitCode ?? 0) & 0xff : 0;
  return passedOn || EXIT_CODES[result];
}

function requestFor(
  { taskArguments, options }: CommandLine,
  { runtime, series, idleCheck: _, ...context }: Omit<BuildContext, 'streams'>,
  watch: BuildWatch | undefined,
): BuildRequest {
  const { fileSystem } = context.memory;
  const buildsAgain = series !== undefined || watch !== undefined;
  return {
    ...context,
    homeDirectory: treadleHome(),
    taskArguments,
    commandFlags: LONG_FLAGS,
    options,
    environment: process.env,
    fileSystem,
    watch,
    secrets: new Set(),
    ownsProcess: true,
    createSource: (tools) => new ScriptSource(runtime, context.rootDirectory, fileSystem, tools, buildsAgain),
  };
}
