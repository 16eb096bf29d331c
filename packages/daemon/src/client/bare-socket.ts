// The client uses the handle that node:net wraps, since loading node:net and its streams adds 5 to 8 ms of CPU time to
// a build with nothing to do (Node 20, the least and the median of 100 runs). connect.ts has the fallback.
import { EventEmitter } from 'node:events';
import { nodeBinding } from '@treadle/engine/system';
import type { Connection } from '../protocol.ts';

const NEWEST_KNOWN_NODE = 26;

interface Request {
  oncomplete(status: number): void;
}

interface Handle {
  onread(memory: ArrayBuffer | undefined): void;
  connect(request: Request, path: string): number | undefined;
  readStart(): number;
  writeUtf8String(request: Request, text: string): number;
  close(onClosed: () => void): void;
}

interface Bindings {
  pipe_wrap: { Pipe: new (type: number) => Handle; PipeConnectWrap: new () => Request; constants: { SOCKET: number } };
  stream_wrap: {
    WriteWrap: new () => Request;
    streamBaseState: Int32Array;
    kReadBytesOrError: number;
    kArrayBufferOffset: number;
  };
}

const binding = <Name extends keyof Bindings>(name: Name): Bindings[Name] =>
  nodeBinding(name, NEWEST_KNOWN_NODE) as Bindings[Name];

/** Not where Node has been given options, some of which change or forbid this. */
export function canUseBareSocket(): boolean {
  const { execArgv, env } = process;
  return execArgv.length === 0 && !env.NODE_OPTIONS && binding('pipe_wrap') !== undefined;
}

/** As much of a `net.Socket` as the client needs. It emits `connect`, `data` and, after any failure too, `close`. */
export class BareSocket extends EventEmitter implements Connection {
  readonly #streams = binding('stream_wrap');
  #handle: Handle | undefined;

  constructor(path: string) {
    super();
    const { Pipe, PipeConnectWrap, constants } = binding('pipe_wrap');
    const handle = new Pipe(constants.SOCKET);
    this.#handle = handle;
    handle.onread = (memory) => this.#onRead(memory);
    const request = new PipeConnectWrap();
    request.oncomplete = (status) => {
      if (status < 0 || !this.#handle || handle.readStart()) this.destroy();
      else this.emit('connect');
    };
    if (handle.connect(request, path)) this.destroy();
  }

  /** If it fails, the other end has gone. Reading goes on, for what that has sent before. */
  write(text: string): void {
    const request = new this.#streams.WriteWrap();
    request.oncomplete = () => {};
    this.#handle?.writeUtf8String(request, text);
  }

  destroy(): void {
    this.#handle?.close(() => this.emit('close'));
    this.#handle = undefined;
  }

  #onRead(memory: ArrayBuffer | undefined): void {
    const { streamBaseState: state, kReadBytesOrError, kArrayBufferOffset } = this.#streams;
    const size = state[kReadBytesOrError] as number;
    if (size < 0) this.destroy();
    else if (memory) this.emit('data', Buffer.from(memory, state[kArrayBufferOffset], size));
  }
}
