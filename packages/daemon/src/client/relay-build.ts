import { closeSync, openSync, readSync } from 'node:fs';
import { attempt } from '@treadle/engine/system';
import type { Ending, OutputPart, Stream } from '../protocol.ts';
import { killDaemon } from '../registry.ts';
import type { Reserved } from './find-daemon.ts';
import { type ClientConsole, StandardStreams } from './standard-streams.ts';

const TIME_TO_STOP_MS = 2500;
const POLL_MS = 50;

export interface Command extends ClientConsole {
  readonly argv: readonly string[];
  readonly stoppingSignals: readonly NodeJS.Signals[];
  /** Where the standard output goes that children of the daemon inherit. */
  readonly childOutput: Stream;
}

/** Passes output, input and signals between the user and the daemon, for one build. */
export async function relayBuild(
  { files, pid, channel }: Reserved,
  command: Command,
  readInput: () => Promise<string | undefined>,
): Promise<Ending> {
  const { argv, childOutput, stoppingSignals } = command;
  const streams = new StandardStreams(command, () => channel.send({ type: 'reader-gone' }));
  const { terminals } = streams;
  const client = { argv, cwd: process.cwd(), environment: process.env, umask: process.umask(), terminals };
  const tails = [
    tail(files.path('out'), (data) => streams.screen.print(childOutput, data)),
    tail(files.path('err'), (data) => streams.screen.print('stderr', data)),
  ];
  const copyTails = (): void => {
    for (const { copy } of tails) copy();
  };
  const polling = setInterval(copyTails, POLL_MS);

  let isInterrupted = false;
  const interrupt = (): void => {
    isInterrupted = true;
    channel.send({ type: 'interrupt' });
    // An action that waits for a child with spawnSync hears nothing, and nor does one in an endless loop.
    setTimeout(() => killDaemon(pid, 'SIGINT'), TIME_TO_STOP_MS / 2).unref();
    setTimeout(() => killDaemon(pid), TIME_TO_STOP_MS).unref();
  };
  for (const signal of stoppingSignals) process.on(signal, interrupt);
  // Ctrl-Z. The shell's prompt must not land on the status.
  const suspend = (): void => {
    const showAgain = streams.screen.hideStatus();
    process.off('SIGTSTP', suspend).kill(process.pid, 'SIGTSTP');
    process.on('SIGTSTP', suspend);
    showAgain();
  };
  if (terminals.stdout) process.on('SIGTSTP', suspend);

  const { ending, parts = [] } = await new Promise<{ ending?: Ending; parts?: readonly OutputPart[] }>((resolve) => {
    channel.socket.on('close', () => resolve({}));
    channel.onMessage = (message) => {
      copyTails();
      if (message.type === 'output') for (const [stream, text] of message.parts) streams.screen.print(stream, text);
      else if (message.type === 'status') streams.screen.showStatus(message.status);
      else if (message.type === 'read') void readInput().then((data) => channel.send({ type: 'input', data }));
      else if (message.type === 'end') resolve(message);
    };
    channel.send({ type: 'build', client });
  });

  clearInterval(polling);
  if (ending === undefined) {
    copyTails();
    killDaemon(pid);
    files.remove();
  }
  const written = streams.finish(
    ending === undefined ? [['stderr', isInterrupted ? INTERRUPTED : DAEMON_DIED]] : parts,
  );
  // This process is about to end, which tidies up for it. The daemon's own tidying can wait for that.
  if (!written && typeof ending === 'number') return ending;
  for (const { close } of tails) close();
  for (const signal of stoppingSignals) process.off(signal, interrupt);
  process.off('SIGTSTP', suspend);
  channel.socket.destroy();
  await written;
  return isInterrupted && typeof ending !== 'number' ? 130 : (ending ?? 1);
}

const INTERRUPTED = '\nBUILD INTERRUPTED\n';
const DAEMON_DIED = `
FAILURE: The daemon ended in the middle of the build.
  It may have been killed, or have run out of memory. Run the build again, if need be with --no-daemon.

BUILD FAILED
`;

/** What a child process prints with `stdio: 'inherit'` lands in the daemon's own streams, which are files. */
function tail(path: string, print: (data: Buffer) => void): { copy(): void; close(): void } {
  const descriptor = attempt(() => openSync(path, 'r'));
  const buffer = Buffer.allocUnsafe(16_384);
  return {
    copy() {
      for (let size = 1; descriptor !== undefined && size > 0; ) {
        size = readSync(descriptor, buffer);
        if (size > 0) print(Buffer.from(buffer.subarray(0, size)));
      }
    },
    close: () => descriptor === undefined || closeSync(descriptor),
  };
}
