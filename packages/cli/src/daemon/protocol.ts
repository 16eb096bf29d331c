import type { Socket } from 'node:net';
import type { Status } from '../console/live/status.ts';

/** All that a build would have had from its own process. */
export interface ClientState {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly umask: number;
  /** For each of the standard streams that is a terminal, its size. */
  readonly terminals: Readonly<Partial<Record<'stdin' | 'stdout' | 'stderr', { columns?: number; rows?: number }>>>;
}

/** A build is sent only after `ready`, so a client that gives up waiting leaves nothing for the daemon to run. */
export type ToDaemon =
  | { readonly type: 'hello'; readonly token: string; readonly pid: number }
  | { readonly type: 'build'; readonly client: ClientState }
  | { readonly type: 'interrupt' }
  | { readonly type: 'reader-gone' }
  /** Answers `read` with base64, or without it at the end of the input. */
  | { readonly type: 'input'; readonly data?: string };

export type ToClient =
  | { readonly type: 'ready' | 'busy' | 'read' }
  | { readonly type: 'output'; readonly pieces: readonly (readonly ['stdout' | 'stderr', string])[] }
  | { readonly type: 'status'; readonly status?: Status }
  | { readonly type: 'end'; readonly ending: Ending };

/** An exit code, or what the client is to do instead: build in its own process, or go on with a new daemon. */
export type Ending = number | 'decline' | 'restart';

/** Messages are lines of JSON. */
export class Channel<Sent, Received> {
  onMessage: (message: Received) => void = () => {};

  constructor(readonly socket: Socket) {
    let unfinished = '';
    socket.setEncoding('utf8').on('data', (text: string) => {
      const lines = text.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() as string;
      for (const line of lines) {
        const message = parse(line);
        if (message) this.onMessage(message as Received);
        else socket.destroy();
      }
    });
    // 'close' follows, and says all that matters.
    socket.on('error', () => {});
  }

  send(message: Sent): void {
    this.socket.write(`${JSON.stringify(message)}\n`);
  }
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
