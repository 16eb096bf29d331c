import { once } from 'node:events';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { BuildMemory, BuildSeries, IdleCheck } from '@treadle/engine';
import type { Channel, ClientState, Ending, Output, OutputPart, Stream, ToClient, ToDaemon } from '../protocol.ts';
import { applyClientState } from './apply-client-state.ts';
import type { DaemonHost } from './host.ts';
import { watchForLingeringState } from './lingering-state.ts';

/** Output that comes faster than this is sent together. */
const BATCH_MS = 15;

/** What a daemon keeps from one client to the next. */
export interface DaemonState {
  readonly host: DaemonHost;
  readonly root: string;
  readonly memory: BuildMemory;
  readonly series: BuildSeries;
}

/** What can be found out before the command is known. */
export interface EarlyCheck {
  readonly begunAt: number;
  readonly idleCheck: IdleCheck | undefined;
  readonly isOutdated: boolean;
}

/** Serves one client, from its greeting until it has gone. */
export class ClientSession {
  isEnding = false;
  readonly #interruption = new AbortController();
  #onReaderGone = (): void => {};
  readonly #readerGone = new Promise<void>((resolve) => {
    this.#onReaderGone = resolve;
  });
  readonly #request: Promise<ClientState | undefined>;
  readonly #output: Output = {
    print: (stream, text) => this.#print(stream, text),
    showStatus: (status) => {
      this.#flush();
      this.channel.send({ type: 'status', status });
    },
  };
  readonly #parts: [Stream, string][] = [];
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
        else if (message.type === 'reader-gone') this.#onReaderGone();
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
    { host, root, memory, series }: DaemonState,
    checkEarly: () => EarlyCheck,
    onStart: () => Promise<void>,
  ): Promise<boolean> {
    this.channel.send({ type: 'ready' });
    // Meanwhile the client puts its request together.
    const { idleCheck, isOutdated } = checkEarly();
    const client = await this.#request;
    if (!client) return !isOutdated;
    await onStart();
    const hasLingeringState = watchForLingeringState();
    const openInput = (): Readable => this.#openInput();
    try {
      applyClientState(client, openInput);
      if (isOutdated || !host.code.fitsEnvironment()) {
        this.#ending = 'restart';
        return false;
      }
      const run = host.accept(client.argv, root);
      if (!run) return true;
      this.#ending = 1;
      const [output, readerGone, signal] = [this.#output, this.#readerGone, this.#interruption.signal];
      this.#ending = await run({ memory, series, idleCheck, output, readerGone, signal, openInput });
    } catch (error) {
      // Before the build has begun, the client can do it all again, and say what is wrong.
      if (this.#ending !== 'decline') this.#print('stderr', `${error instanceof Error ? error.stack : error}\n`);
      return false;
    }
    this.channel.socket.unref();
    return this.#ending !== 'restart' && !(await hasLingeringState()) && !host.code.mayBeStale;
  }

  /** Resolves when the client has read all and gone. That takes long if it is suspended. */
  async end(): Promise<void> {
    const { socket } = this.channel;
    const { signal } = this.#interruption;
    this.isEnding = true;
    this.channel.send({ type: 'end', ending: this.#ending, parts: this.#takeParts() });
    if (!signal.aborted) await once(signal, 'abort');
    if (!socket.closed) await once(socket, 'close', { signal: AbortSignal.timeout(1000) }).catch(() => {});
  }

  #print(stream: Stream, text: string): void {
    const last = this.#parts.at(-1);
    if (last?.[0] === stream) last[1] += text;
    else this.#parts.push([stream, text]);
    this.#flushing ??= setTimeout(() => this.#flush(), BATCH_MS).unref();
  }

  #flush(): void {
    const parts = this.#takeParts();
    if (parts.length > 0) this.channel.send({ type: 'output', parts });
  }

  #takeParts(): OutputPart[] {
    clearTimeout(this.#flushing);
    this.#flushing = undefined;
    return this.#parts.splice(0);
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
