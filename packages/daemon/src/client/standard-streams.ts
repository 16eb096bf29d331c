// Node's streams are slow to load, so a build that is over at once and has no terminal does without them.
import { fstatSync, statSync, writeSync } from 'node:fs';
import { attempt } from '@treadle/engine/system';
import type { ClientState, Output, OutputPart, Stream } from '../protocol.ts';

const OUTPUTS = ['stdout', 'stderr'] as const;
const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;

export interface Screen extends Output {
  print(stream: Stream, text: string | Buffer): void;
  /** Keeps the status off the terminal, until the returned function is called. */
  hideStatus(): () => void;
}

/** How the program that is a client shows things. */
export interface ClientConsole {
  createScreen(): Screen;
  /** Calls `react` when the reader of standard output goes away, until the returned function is called. */
  onClosedPipe(react: () => void): () => void;
}

/** The client's own standard streams, for one build. */
export class StandardStreams {
  readonly terminals: ClientState['terminals'] = findTerminals();
  #screen: Screen | undefined;
  #stopWatchingPipe: (() => void) | undefined;

  constructor(
    private readonly console: ClientConsole,
    private readonly onReaderGone: () => void,
  ) {}

  get screen(): Screen {
    if (!this.#screen) {
      // A reader that has gone away, such as `head`, is no reason to fail the build.
      for (const name of OUTPUTS) process[name].off('error', ignore).on('error', ignore);
      this.#stopWatchingPipe = this.console.onClosedPipe(this.onReaderGone);
      this.#screen = this.console.createScreen();
    }
    return this.#screen;
  }

  /** Prints these last. It returns a promise if there is more to write than the reader has taken. */
  finish(parts: readonly OutputPart[]): Promise<unknown> | undefined {
    this.#screen?.showStatus(undefined);
    for (const [stream, text] of parts) {
      const rest = this.#screen || this.terminals[stream] ? text : writeDirectly(DESCRIPTORS[stream], text);
      if (rest.length > 0) this.screen.print(stream, rest);
    }
    if (!this.#screen) return undefined;
    this.#stopWatchingPipe?.();
    const backedUp = OUTPUTS.filter((name) => process[name].writableLength > 0);
    if (backedUp.length === 0) return undefined;
    return Promise.all(backedUp.map((name) => new Promise((done) => process[name].write('', done))));
  }
}

function ignore(): void {}

/** Returns what it could not write. */
function writeDirectly(descriptor: number, text: string): Buffer {
  const bytes = Buffer.from(text);
  return bytes.subarray(attempt(() => writeSync(descriptor, bytes)) ?? 0);
}

function findTerminals(): ClientState['terminals'] {
  const terminals = OUTPUTS.filter((name) => isTerminal(DESCRIPTORS[name])).map((name) => {
    const { columns, rows } = process[name];
    return [name, { columns, rows }];
  });
  // Touching process.stdin would change its mode for whoever reads it next.
  return Object.fromEntries(isTerminal(DESCRIPTORS.stdin) ? [...terminals, ['stdin', {}]] : terminals);
}

function isTerminal(descriptor: number): boolean {
  const isSurelyNone = (): boolean => {
    const stats = fstatSync(descriptor);
    return !stats.isCharacterDevice() || stats.rdev === statSync('/dev/null').rdev;
  };
  if (process.platform !== 'win32' && attempt(isSurelyNone)) return false;
  return process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** Standard input is left alone until the build asks for it. The function gives base64, or nothing at the end. */
export function inputReader(): () => Promise<string | undefined> {
  let input: AsyncIterator<Buffer> | undefined;
  return async () => {
    input ??= process.stdin[Symbol.asyncIterator]();
    const next = await input.next().catch(() => undefined);
    return next?.value?.toString('base64');
  };
}
