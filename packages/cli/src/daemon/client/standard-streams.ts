// Node's streams are slow to load, so a build that is over at once and has no terminal does without them.
import { fstatSync, statSync, writeSync } from 'node:fs';
import { onClosedPipe } from '../../console/closed-pipe.ts';
import { Screen } from '../../console/screen.ts';
import type { ClientState, Piece } from '../protocol.ts';
import { attempt } from '../registry.ts';

const TIME_BEFORE_STATUS_MS = 150;
const OUTPUTS = ['stdout', 'stderr'] as const;
const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;

/** The client's own standard streams, for one build. */
export class StandardStreams {
  readonly terminals: ClientState['terminals'] = findTerminals();
  #screen: Screen | undefined;
  #stopWatchingPipe: (() => void) | undefined;

  constructor(private readonly onReaderGone: () => void) {}

  get screen(): Screen {
    if (!this.#screen) {
      // A reader that has gone away, such as `head`, is no reason to fail the build.
      for (const name of OUTPUTS) process[name].off('error', ignore).on('error', ignore);
      this.#stopWatchingPipe = onClosedPipe(this.onReaderGone);
      this.#screen = new Screen(process, TIME_BEFORE_STATUS_MS);
    }
    return this.#screen;
  }

  /** Prints these last. It returns a promise if there is more to write than the reader has taken. */
  finish(pieces: readonly Piece[]): Promise<unknown> | undefined {
    this.#screen?.showStatus(undefined);
    for (const [stream, text] of pieces) {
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

let input: AsyncIterator<Buffer> | undefined;

/** Standard input is left alone until the build asks for it. */
export async function readInput(): Promise<string | undefined> {
  input ??= process.stdin[Symbol.asyncIterator]();
  const next = await input.next().catch(() => undefined);
  return next?.value?.toString('base64');
}
