import fs from 'node:fs';
import { BuildMemory, createFileSystem, errorMessage } from '@treadle/engine';
import type { CommandLine } from '../arguments/parse-arguments.ts';
import { onClosedPipe } from '../console/closed-pipe.ts';
import { Screen } from '../console/live/screen.ts';
import { ReaderGone } from '../console/stop-reasons.ts';
import { streamsTo } from '../console/streams.ts';
import { chooseStyle } from '../console/style.ts';
import { STOPPING_SIGNALS } from '../stopping-signals.ts';
import type { BuildContext } from './build-once.ts';
import { EXIT_CODES } from './exit-codes.ts';
import { runBuilds } from './run-builds.ts';

/** Builds without a daemon, and returns the exit code. */
export async function buildHere(
  argv: readonly string[],
  commandLine: CommandLine,
  place: Pick<BuildContext, 'rootDirectory' | 'currentDirectory' | 'runtime'>,
): Promise<number> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new Error('The build was interrupted.'));
  const reader = new AbortController();
  const loseReader = (): void => reader.abort(new ReaderGone());
  const screen = new Screen(process);
  const json = commandLine.console.json ? await import('../console/json/private-output.ts') : undefined;
  const events = json?.connectToOuterProcess(interrupt, loseReader);
  if (json && !events) return json.buildInInnerProcess(argv, STOPPING_SIGNALS);
  if (!json && chooseStyle(commandLine.console.mode, process).isLive) {
    (await import('../console/live/inheriting-children.ts')).hideStatusForChildren(screen);
  }

  for (const signal of STOPPING_SIGNALS) process.on(signal, interrupt);
  if (!events) onClosedPipe(loseReader);
  const memory = new BuildMemory(createFileSystem(fs), place.rootDirectory);
  const streams = streamsTo(screen, reader.signal, events);
  const ending = await runBuilds(commandLine, { ...place, memory, streams, signal: interruption.signal });
  for (const error of await memory.close()) streams.stderr.write(`A service did not stop: ${errorMessage(error)}\n`);
  if (events) await new Promise((done) => events.write('', done));
  if (ending !== 'restart') return ending;
  streams.stderr.write('Without a daemon, the changed package cannot be loaded again. Start the command anew.\n');
  return EXIT_CODES.failure;
}
