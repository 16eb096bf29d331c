import fs from 'node:fs';
import type { Readable } from 'node:stream';
import {
  BuildMemory,
  type BuildResult,
  type BuildWatch,
  createFileSystem,
  type Failure,
  runBuild,
} from '@treadle/engine';
import { LONG_FLAGS } from '../arguments/flags.ts';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { treadleHome } from '../build-files.ts';
import { PlainConsole } from '../console/plain-console.ts';
import type { Stream } from '../console/task-blocks.ts';
import { stopCompiler } from '../scripts/compile-script.ts';
import { ScriptSource } from '../scripts/script-source.ts';

export const EXIT_CODES: Readonly<Record<BuildResult, number>> = {
  success: 0,
  failure: 1,
  'usage-error': 2,
  interrupted: 130,
};

/** Where a command runs: in its own process, or in a daemon. */
export interface Surroundings {
  readonly rootDirectory: string;
  readonly currentDirectory: string;
  readonly memory: BuildMemory;
  readonly streams: Readonly<Record<Stream, { write(text: string): unknown }>>;
  readonly signal: AbortSignal;
  readonly openInput?: () => Readable;
}

export function createMemory(rootDirectory: string): BuildMemory {
  return new BuildMemory(createFileSystem(fs), rootDirectory);
}

/** Runs one build on the console, and returns its exit code. */
export async function buildOnce(
  commandLine: CommandLine,
  { streams, ...surroundings }: Surroundings,
  watch?: BuildWatch,
): Promise<number> {
  const { fileSystem } = surroundings.memory;
  const output = new PlainConsole(commandLine.console, streams);
  let firstFailure: Failure | undefined;
  let source: ScriptSource | undefined;
  const result = await runBuild(
    {
      ...surroundings,
      homeDirectory: treadleHome(),
      taskArguments: commandLine.taskArguments,
      commandFlags: LONG_FLAGS,
      options: commandLine.options,
      environment: process.env,
      fileSystem,
      watch,
      ownsProcess: true,
      createSource: (tools) => {
        source = new ScriptSource(surroundings.rootDirectory, fileSystem, tools);
        return source;
      },
    },
    (event) => {
      if (event.type === 'failure') firstFailure ??= event;
      output.handle(event);
    },
  );
  await stopCompiler();
  // Only a process that builds again needs to know when the code in it is out of date.
  if (watch || surroundings.openInput) await source?.noteLoadedCode();
  // Only the low byte reaches the caller, and a failure must never look like success.
  const passedOn = result === 'failure' ? (firstFailure?.problem.exitCode ?? 0) & 0xff : 0;
  return passedOn || EXIT_CODES[result];
}
