import { once } from 'node:events';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { type BuildMemory, type BuildSeries, type HeadStart, UsageError } from '@treadle/engine';
import { parseArguments } from '../../arguments/parse-arguments.ts';
import { runBuilds } from '../../command/run-builds.ts';
import { ReaderGone } from '../../console/stop-reasons.ts';
import { type Outlet, streamsTo } from '../../console/streams.ts';
import type { Stream } from '../../console/task-blocks.ts';
import { locateBuild } from '../../locate-build.ts';
import { fitsEnvironment, isCodeDoubtful } from '../../scripts/loaded-code.ts';
import type { Channel, ClientState, Ending, Piece, ToClient, ToDaemon } from '../protocol.ts';
import { adoptClient } from './adopt-client.ts';
import { watchForLeftovers } from './leftovers.ts';

/** Output that comes faster than this is sent together. */
const BATCH_MS = 15;

/** What a daemon keeps from one client to the next. */
export interface Holdings {
  readonly root: string;
  readonly memory: BuildMemory;
  readonly series: BuildSeries;
}

/** What can be found out before the command is known. */
export interface Outlook {
  readonly begunAt: number;
  readonly headStart: HeadStart | undefined;
  readonly isOutdated: boolean;
}

/** One client's time with the daemon. */
export class Visit {
  isEnding = false;
  readonly #interruption = new AbortController();
  readonly #reader = new AbortController();
  readonly #request: Promise<ClientState | undefined>;
  readonly #outlet: Outlet = {
    print: (stream, text) => this.#print(stream, text),
    showStatus: (status) => {
      this.#flush();
      this.channel.send({ type: 'status', status });
    },
  };
  readonly #pieces: [Stream, string][] = [];
  #flushing: NodeJS.Timeout | undefined;
  #input: Readable | undefined;
  #ending: Ending = 'decline';

  constructor(private readonly channel: Channel<ToClient, ToDaemon, Socket>) {
    this.#request = new Promise((resolve) => {
      this.#interruption.signal.addEventListener('abort', () => resolve(undefined));
      channel.socket.once('close', () => this.interrupt());
      channel.onMessage = (message) => {
        if (message.type === 'build') resolve(message.client);
        else if (message.type === 'interrupt') this.interrupt();
        else if (message.type === 'reader-gone') this.#reader.abort(new ReaderGone());
        else if (message.type === 'input') {
          channel.socket.unref();
          this.#input?.push(message.data === undefined ? null : Buffer.from(message.data, 'base64'));
        }
      };
    });
  }

  interrupt(): void {
    this.isEnding = true;
    this.#interruption.abort(new Error('The build was interrupted.'));
  }

  /** Runs the client's command, and tells whether the process is still fit for another. */
  async serve(
    { root, memory, series }: Holdings,
    lookAhead: () => Outlook,
    onStart: () => Promise<void>,
  ): Promise<boolean> {
    this.channel.send({ type: 'ready' });
    // Meanwhile the client puts its request together.
    const { headStart, isOutdated } = lookAhead();
    const client = await this.#request;
    if (!client) return !isOutdated;
    await onStart();
    const hasLeftovers = watchForLeftovers();
    const openInput = (): Readable => this.#openInput();
    try {
      adoptClient(client, openInput);
      if (isOutdated || !fitsEnvironment()) {
        this.#ending = 'restart';
        return false;
      }
      const commandLine = parseArguments(client.argv);
      const place = locateBuild(commandLine.projectDirectory);
      if (commandLine.action !== 'build' || place.rootDirectory !== root) return true;
      const events = commandLine.console.json ? { write: (text: string) => this.#print('stdout', text) } : undefined;
      const streams = streamsTo(this.#outlet, this.#reader.signal, events);
      this.#ending = 1;
      const { signal } = this.#interruption;
      this.#ending = await runBuilds(commandLine, { ...place, memory, series, headStart, streams, signal, openInput });
    } catch (error) {
      // Before the build has begun, the client can do it all again, and say what is wrong.
      if (this.#ending === 'decline') return error instanceof UsageError;
      this.#print('stderr', `${error instanceof Error ? error.stack : error}\n`);
      return false;
    }
    this.channel.socket.unref();
    return this.#ending !== 'restart' && !(await hasLeftovers()) && !isCodeDoubtful();
  }

  /** Resolves when the client has read all and gone. That takes long if it is suspended. */
  async end(): Promise<void> {
    const { socket } = this.channel;
    const { signal } = this.#interruption;
    this.isEnding = true;
    this.channel.send({ type: 'end', ending: this.#ending, pieces: this.#takePieces() });
    if (!signal.aborted) await once(signal, 'abort');
    if (!socket.closed) await once(socket, 'close', { signal: AbortSignal.timeout(1000) }).catch(() => {});
  }

  #print(stream: Stream, text: string): void {
    const last = this.#pieces.at(-1);
    if (last?.[0] === stream) last[1] += text;
    else this.#pieces.push([stream, text]);
    this.#flushing ??= setTimeout(() => this.#flush(), BATCH_MS).unref();
  }

  #flush(): void {
    const pieces = this.#takePieces();
    if (pieces.length > 0) this.channel.send({ type: 'output', pieces });
  }

  #takePieces(): Piece[] {
    clearTimeout(this.#flushing);
    this.#flushing = undefined;
    return this.#pieces.splice(0);
  }

  #openInput(): Readable {
    const { channel } = this;
    this.#input ??= new Readable({
      read() {
        // Waiting for the user is no promise that never settles.
        channel.socket.ref();
        channel.send({ type: 'read' });
      },
    });
    return this.#input;
  }
}
