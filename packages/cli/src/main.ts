import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { errorMessage, UsageError } from '@treadle/engine';
import { usage } from './arguments/flags.ts';
import { type CommandLine, parseArguments } from './arguments/parse-arguments.ts';
import { treadleHome } from './build-files.ts';
import { createMemory, EXIT_CODES } from './command/build-once.ts';
import { runBuilds } from './command/run-builds.ts';
import { renderProblem } from './console/render-problem.ts';
import { locateBuild } from './locate-build.ts';
import { CLI_DIRECTORY, findPackage, readManifest } from './scripts/packages.ts';

/** Runs the `treadle` command without a daemon, and ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader that has gone away, such as `head`, is no reason to fail the build.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  let exitCode = EXIT_CODES.success;
  try {
    const commandLine = parseArguments(argv);
    if (commandLine.action !== 'build') process.stdout.write(await answer(commandLine.action));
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

async function answer(action: Exclude<CommandLine['action'], 'build'>): Promise<string> {
  if (action === 'help') return usage();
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
