import { attempt } from '@treadle/engine/system';

/** What a client starts a daemon with. */
export type StartArguments = [home: string, name: string, root: string, startFileName: string];

export type Stream = 'stdout' | 'stderr';

/** Where a command prints. A status is any plain data, which the client's screen knows how to draw. */
export interface Output {
  print(stream: Stream, text: string): void;
  showStatus(status: object | undefined): void;
}

/** All that a build would have had from its own process. */
export interface ClientState {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly umask: number;
  /** For each of the standard streams that is a terminal, its size. */
  readonly terminals: Readonly<Partial<Record<'stdin' | Stream, { columns?: number; rows?: number }>>>;
}

export interface Hello {
  readonly type: 'hello';
  readonly token: string;
  readonly pid: number;
  /** How long ago the client's process started. */
  readonly ageMs: number;
}

/** A build is sent only after `ready`, so a client that gives up waiting leaves nothing for the daemon to run. */
export type ToDaemon =
  | Hello
  | { readonly type: 'build'; readonly client: ClientState }
  | { readonly type: 'interrupt' }
  | { readonly type: 'reader-gone' }
  /** Answers `read` with base64, or without it at the end of the input. */
  | { readonly type: 'input'; readonly data?: string };

export type OutputPart = readonly [Stream, string];

export type ToClient =
  | { readonly type: 'ready' | 'busy' | 'read' }
  | { readonly type: 'output'; readonly parts: readonly OutputPart[] }
  | { readonly type: 'status'; readonly status?: object }
  | { readonly type: 'end'; readonly ending: Ending; readonly parts?: readonly OutputPart[] };

/** An exit code, or what the client is to do instead: build in its own process, or go on with a new daemon. */
export type Ending = number | 'decline' | 'restart';

/** What a channel needs of a socket. */
export interface Connection {
  on(event: 'data', listener: (bytes: Buffer) => void): unknown;
  on(event: 'connect' | 'close' | 'error', listener: () => void): unknown;
  write(text: string): unknown;
  destroy(): unknown;
}

const NEWLINE = 10;

/** Messages are lines of JSON. */
export class Channel<Sent, Received, Socket extends Connection = Connection> {
  onMessage: (message: Received) => void = () => {};
  #unfinished: Buffer[] = [];

  constructor(readonly socket: Socket) {
    socket.on('data', (bytes) => this.#receive(bytes));
  }

  send(message: Sent): void {
    this.socket.write(`${JSON.stringify(message)}\n`);
  }

  #receive(bytes: Buffer): void {
    let start = 0;
    for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
      const line = Buffer.concat([...this.#unfinished, bytes.subarray(start, end)]).toString();
      const message = attempt(() => JSON.parse(line));
      this.#unfinished = [];
      start = end + 1;
      if (message) this.onMessage(message as Received);
      else this.socket.destroy();
    }
    if (start < bytes.length) this.#unfinished.push(bytes.subarray(start));
  }
}
