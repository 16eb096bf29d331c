import { closeSync, openSync, readSync } from 'node:fs';
import { wantsJson } from '../../arguments/wants-json.ts';
import { onClosedPipe } from '../../console/closed-pipe.ts';
import { Screen } from '../../console/screen.ts';
import { STOPPING_SIGNALS } from '../../stopping-signals.ts';
import type { ClientState, Ending } from '../protocol.ts';
import { attempt, killDaemon } from '../registry.ts';
import type { Reserved } from './find-daemon.ts';

const TIME_TO_STOP_MS = 2500;
const POLL_MS = 50;
const TIME_BEFORE_STATUS_MS = 150;
const STREAMS = ['stdout', 'stderr'] as const;

/** Stands between the user and the daemon for one build: output, input and signals. */
export async function relayBuild({ files, pid, channel }: Reserved, argv: readonly string[]): Promise<Ending> {
  const screen = new Screen(process, TIME_BEFORE_STATUS_MS);
  const tails = [
    tail(files.path('out'), (data) => screen.print(wantsJson(argv) ? 'stderr' : 'stdout', data)),
    tail(files.path('err'), (data) => screen.print('stderr', data)),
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
  for (const signal of STOPPING_SIGNALS) process.on(signal, interrupt);
  const stopWatchingPipe = onClosedPipe(() => channel.send({ type: 'reader-gone' }));
  // Ctrl-Z. The shell's prompt must not land on the status.
  const suspend = (): void => {
    const giveBack = screen.lend();
    process.off('SIGTSTP', suspend).kill(process.pid, 'SIGTSTP');
    process.on('SIGTSTP', suspend);
    giveBack();
  };
  if (process.stdout.isTTY) process.on('SIGTSTP', suspend);

  const ending = await new Promise<Ending | undefined>((resolve) => {
    channel.socket.once('close', () => resolve(undefined));
    channel.onMessage = (message) => {
      copyTails();
      if (message.type === 'output') for (const [stream, text] of message.pieces) screen.print(stream, text);
      else if (message.type === 'status') screen.showStatus(message.status);
      else if (message.type === 'read') void readInput().then((data) => channel.send({ type: 'input', data }));
      else if (message.type === 'end') resolve(message.ending);
    };
    channel.send({ type: 'build', client: stateOfClient(argv) });
  });

  clearInterval(polling);
  screen.showStatus(undefined);
  if (ending === undefined) {
    copyTails();
    killDaemon(pid);
    files.remove();
    screen.print('stderr', isInterrupted ? '\nBUILD INTERRUPTED\n' : DAEMON_DIED);
  }
  channel.socket.destroy();
  for (const { close } of tails) close();
  for (const signal of STOPPING_SIGNALS) process.off(signal, interrupt);
  process.off('SIGTSTP', suspend);
  stopWatchingPipe();
  for (const name of STREAMS) {
    if (process[name].writableLength > 0) await new Promise((done) => process[name].write('', done));
  }
  return isInterrupted && typeof ending !== 'number' ? 130 : (ending ?? 1);
}

const DAEMON_DIED = `
FAILURE: The daemon ended in the middle of the build.
  It may have been killed, or have run out of memory. Run the build again, if need be with --no-daemon.

BUILD FAILED
`;

function stateOfClient(argv: readonly string[]): ClientState {
  const terminals = STREAMS.filter((name) => process[name].isTTY).map((name) => {
    const { columns, rows } = process[name];
    return [name, { columns, rows }];
  });
  // Touching process.stdin would change its mode for whoever reads it next.
  if (process.getBuiltinModule('node:tty').isatty(0)) terminals.push(['stdin', {}] as never);
  return {
    argv,
    cwd: process.cwd(),
    environment: process.env,
    umask: process.umask(),
    terminals: Object.fromEntries(terminals),
  };
}

let input: AsyncIterator<Buffer> | undefined;

/** Standard input is left alone until the build asks for it. */
async function readInput(): Promise<string | undefined> {
  input ??= process.stdin[Symbol.asyncIterator]();
  const next = await input.next().catch(() => undefined);
  return next?.value?.toString('base64');
}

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
