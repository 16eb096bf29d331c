import fs from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildResult, createFileSystem, type Failure, runBuild, UsageError } from '@treadle/engine';
import { LONG_FLAGS, usage } from './arguments/flags.ts';
import { type CommandLine, parseArguments } from './arguments/parse-arguments.ts';
import { PlainConsole } from './console/plain-console.ts';
import { renderProblem } from './console/render-problem.ts';
import { locateBuild } from './locate-build.ts';
import { CLI_DIRECTORY, findPackage, readManifest } from './scripts/packages.ts';
import { ScriptSource } from './scripts/script-source.ts';

const EXIT_CODES: Readonly<Record<BuildResult, number>> = {
  success: 0,
  failure: 1,
  'usage-error': 2,
  interrupted: 130,
};

/** Runs the `treadle` command, and ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader that has gone away, such as `head`, is no reason to fail the build.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  let exitCode = EXIT_CODES.success;
  try {
    const commandLine = parseArguments(argv);
    if (commandLine.action === 'help') process.stdout.write(usage());
    else if (commandLine.action === 'version') process.stdout.write(`Treadle ${readManifest(CLI_DIRECTORY).version}\n`);
    else {
      const place = locateBuild(commandLine.projectDirectory);
      const ownCli = findPackage('@treadle/cli', place.rootDirectory);
      if (ownCli && ownCli !== CLI_DIRECTORY) {
        // The Treadle that the build has installed is the one that its plugins were installed for.
        await import(pathToFileURL(join(ownCli, 'bin', 'treadle.js')).href);
        return;
      }
      exitCode = await build(commandLine, place);
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(renderProblem({ ...error.problem, location: undefined, notes: undefined }));
    exitCode = EXIT_CODES['usage-error'];
  }
  // Whatever an action left behind, such as an interval, must not keep the command from ending.
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(exitCode);
}

async function build(commandLine: CommandLine, place: ReturnType<typeof locateBuild>): Promise<number> {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => interruption.abort(new Error('The build was interrupted.')));
  }
  const fileSystem = createFileSystem(fs);
  const output = new PlainConsole(commandLine.console, process);
  let firstFailure: Failure | undefined;
  const result = await runBuild(
    {
      ...place,
      homeDirectory: resolve(process.env.TREADLE_HOME || join(homedir(), '.treadle')),
      taskArguments: commandLine.taskArguments,
      commandFlags: LONG_FLAGS,
      options: commandLine.options,
      environment: process.env,
      fileSystem,
      signal: interruption.signal,
      ownsProcess: true,
      createSource: (tools) => new ScriptSource(place.rootDirectory, fileSystem, tools),
    },
    (event) => {
      if (event.type === 'failure') firstFailure ??= event;
      output.handle(event);
    },
  );
  // Only the low byte reaches the caller, and a failure must never look like success.
  const passedOn = result === 'failure' ? (firstFailure?.problem.exitCode ?? 0) & 0xff : 0;
  return passedOn || EXIT_CODES[result];
}
