import { errorMessage, UsageError } from '@treadle/engine';
import { COMPLETE, isCommandName } from './arguments/command-names.ts';
import { type CommandLine, parseArguments } from './arguments/parse-arguments.ts';
import { treadleHome } from './build-files.ts';
import { createMemory, EXIT_CODES } from './command/build-once.ts';
import { runBuilds } from './command/run-builds.ts';
import { renderProblem } from './console/render-problem.ts';
import { handOver, locateBuild } from './locate-build.ts';
import { CLI_DIRECTORY, readManifest } from './scripts/packages.ts';

/** Runs the `treadle` command without a daemon, and ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader that has gone away, such as `head`, is no reason to fail the build.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  let exitCode = EXIT_CODES.success;
  try {
    const outcome = await dispatch(argv);
    if (outcome === 'handed-over') return;
    exitCode = outcome;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(renderProblem({ ...error.problem, location: undefined, notes: undefined }));
    exitCode = EXIT_CODES['usage-error'];
  }

  // Whatever an action left behind, such as an interval, must not keep the command from ending.
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(exitCode);
}

async function dispatch(argv: readonly string[]): Promise<number | 'handed-over'> {
  if (argv[0] === COMPLETE) {
    process.stdout.write(await (await import('./subcommands/completion/complete.ts')).complete(argv[1], argv[2]));
    return EXIT_CODES.success;
  }
  const commandLine = parseArguments(argv);
  const { action, projectDirectory, taskArguments } = commandLine;
  if (action === 'build') {
    const place = locateBuild(projectDirectory);
    return (await handOver(place.rootDirectory)) ?? build(commandLine, place);
  }
  if (isCommandName(action)) return (await import('./subcommands/run-command.ts')).runCommand(action, commandLine);
  process.stdout.write(await answer(action, taskArguments[0]));
  return EXIT_CODES.success;
}

async function answer(action: 'help' | 'version' | 'stop' | 'status', firstWord: string | undefined): Promise<string> {
  if (action === 'help') return (await import('./subcommands/usage.ts')).usage(firstWord);
  if (action === 'version') return `Treadle ${readManifest(CLI_DIRECTORY).version}\n`;
  const { describeDaemons, stopDaemons } = await import('./daemon/manage.ts');
  return (action === 'stop' ? stopDaemons : describeDaemons)(treadleHome());
}

async function build(commandLine: CommandLine, place: ReturnType<typeof locateBuild>): Promise<number> {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => interruption.abort(new Error('The build was interrupted.')));
  }
  const memory = createMemory(place.rootDirectory);
  const ending = await runBuilds(commandLine, { ...place, memory, streams: process, signal: interruption.signal });
  for (const error of await memory.close()) process.stderr.write(`A service did not stop: ${errorMessage(error)}\n`);
  if (ending !== 'restart') return ending;
  process.stderr.write('Without a daemon, the changed package cannot be loaded again. Start the command anew.\n');
  return EXIT_CODES.failure;
}
