import { errorMessage } from '@treadle/engine';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { stopOnClosedPipe } from '../console/closed-pipe.ts';
import { Screen } from '../console/screen.ts';
import { streamsTo } from '../console/streams.ts';
import { chooseStyle } from '../console/style.ts';
import type { locateBuild } from '../locate-build.ts';
import { createMemory, EXIT_CODES } from './build-once.ts';
import { runBuilds } from './run-builds.ts';

const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Builds without a daemon, and returns the exit code. */
export async function buildHere(
  argv: readonly string[],
  commandLine: CommandLine,
  place: ReturnType<typeof locateBuild>,
): Promise<number> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new Error('The build was interrupted.'));
  const screen = new Screen(process);
  const json = commandLine.console.json ? await import('../console/json/private-output.ts') : undefined;
  const events = json?.connectToOuterProcess(interrupt);
  if (json && !events) return json.buildInInnerProcess(argv, STOPPING_SIGNALS);
  if (!json && chooseStyle(commandLine.console.mode, process).isLive) {
    (await import('../console/live/inheriting-children.ts')).makeWayForChildren(screen);
  }

  for (const signal of STOPPING_SIGNALS) process.on(signal, interrupt);
  const corrected = stopOnClosedPipe(() => {
    screen.mute();
    interrupt();
  });
  const [memory, streams] = [createMemory(place.rootDirectory), streamsTo(screen, events)];
  const ending = await runBuilds(commandLine, { ...place, memory, streams, signal: interruption.signal });
  for (const error of await memory.close()) streams.stderr.write(`A service did not stop: ${errorMessage(error)}\n`);
  if (events) await new Promise((done) => events.write('', done));
  if (ending !== 'restart') return corrected(ending);
  streams.stderr.write('Without a daemon, the changed package cannot be loaded again. Start the command anew.\n');
  return EXIT_CODES.failure;
}
