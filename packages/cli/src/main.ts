import { UsageError } from '@treadle/engine';
import { ScriptRuntime } from '@treadle/script-loader';
import { COMPLETE, isCommandName } from './arguments/command-names.ts';
import { parseArguments } from './arguments/parse-arguments.ts';
import { wantsJson } from './arguments/wants-json.ts';
import { buildHere } from './command/build-here.ts';
import { EXIT_CODES } from './command/exit-codes.ts';
import { writeUsageError } from './console/json/json-stream.ts';
import { renderProblem } from './console/render-problem.ts';
import { CLI_DIRECTORY, cliManifest } from './installation/cli-package.ts';
import { treadleHome } from './installation/home.ts';
import { locateOwnBuild } from './locate-build.ts';

/** Runs the `treadle` command without a daemon, and ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader that has gone away, such as `head`, is no reason to fail the build.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  const exitCode = await dispatch(argv).catch((error) => {
    if (!(error instanceof UsageError)) throw error;
    const problem = { ...error.problem, location: undefined, notes: undefined };
    if (wantsJson(argv)) writeUsageError(process.stdout, problem);
    else process.stderr.write(renderProblem(problem));
    return EXIT_CODES['usage-error'];
  });

  // Whatever an action left behind, such as an interval, must not keep the command from ending.
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(exitCode);
}

async function dispatch(argv: readonly string[]): Promise<number> {
  const runtime = new ScriptRuntime(CLI_DIRECTORY);
  if (argv[0] === COMPLETE) {
    const { complete } = await import('./subcommands/completion/complete.ts');
    process.stdout.write(await complete(runtime, argv[1], argv[2]));
    return EXIT_CODES.success;
  }
  const commandLine = parseArguments(argv);
  const { action, projectDirectory, taskArguments } = commandLine;
  if (action === 'build') {
    const place = await locateOwnBuild(runtime, projectDirectory);
    return buildHere(argv, commandLine, { ...place, runtime });
  }
  if (isCommandName(action))
    return (await import('./subcommands/run-command.ts')).runCommand(action, commandLine, runtime);
  process.stdout.write(await answer(action, taskArguments[0]));
  return EXIT_CODES.success;
}

async function answer(action: 'help' | 'version' | 'stop' | 'status', firstWord: string | undefined): Promise<string> {
  if (action === 'help') return (await import('./subcommands/help/usage.ts')).usage(firstWord);
  if (action === 'version') return `Treadle ${cliManifest().version}\n`;
  const { describeDaemons, stopDaemons } = await import('@treadle/daemon/client');
  return (action === 'stop' ? stopDaemons : describeDaemons)(treadleHome());
}
