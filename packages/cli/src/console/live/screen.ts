import type { Status } from '../status.ts';
import type { Stream } from '../task-blocks.ts';
import { BEGIN_UPDATE, END_UPDATE, ERASE, frameOf } from './frames.ts';
import { renderStatus } from './render-status.ts';

const TICK_MS = 40;
/** Output that comes faster than this shares a frame. */
const SHORTEST_FRAME_MS = 15;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a change of colour leaves the cursor where it is
const COLOUR_CHANGE = /\u001b\[[\d;]*m/g;

type Text = string | Buffer;
type Piece = readonly [Stream, Text];

/** The real output of the process that the user started, with the status of the build kept below it. */
export class Screen {
  readonly #write: Readonly<Record<Stream, (text: Text) => unknown>>;
  #pending: Piece[] = [];
  #status: Status | undefined;
  #drawn = '';
  #isResized = false;
  #isLineOpen = false;
  #timesHidden = 0;
  #paintedAt = 0;
  #ticking: NodeJS.Timeout | undefined;

  /** A build that is over within `delayMs` gets no status, which would only flash. */
  constructor(
    private readonly streams: Readonly<Record<Stream, NodeJS.WriteStream>>,
    private readonly delayMs = 0,
  ) {
    const { stdout, stderr } = streams;
    // Later these methods are replaced, to catch what tasks print.
    this.#write = { stdout: stdout.write.bind(stdout), stderr: stderr.write.bind(stderr) };
  }

  print(stream: Stream, text: Text): void {
    this.#pending.push([stream, text]);
    if (!this.#drawn || performance.now() - this.#paintedAt >= SHORTEST_FRAME_MS) this.#paint();
  }

  /** `undefined` takes the status away, and leaves no output waiting. */
  showStatus(status: Status | undefined): void {
    if (status && !this.#status) {
      this.#ticking = setInterval(() => this.#paint(), TICK_MS).unref();
      this.streams.stdout.on('resize', this.#onResize);
    } else if (this.#status && !status) {
      clearInterval(this.#ticking);
      this.streams.stdout.off('resize', this.#onResize);
    }
    this.#status = status;
    this.#paint();
  }

  /** Keeps the status off the terminal, until the returned function is called. */
  hideStatus(): () => void {
    this.#timesHidden++;
    this.#paint();
    return () => void this.#timesHidden--;
  }

  readonly #onResize = (): void => {
    this.#isResized = true;
    this.#paint();
  };

  #paint(): void {
    const output = this.#pending.splice(0);
    const visible = output.filter(([stream]) => this.streams[stream].isTTY === this.streams.stdout.isTTY);
    for (const [, text] of visible) this.#isLineOpen = leavesLineOpen(text) ?? this.#isLineOpen;
    const [before, frame] = [this.#drawn, this.#frame()];
    const isDisturbed = visible.length > 0 || this.#isResized;
    this.#drawn = frame;
    this.#isResized = false;

    if (frame === before && !(isDisturbed && frame)) {
      for (const [stream, text] of output) this.#write[stream](text);
      return;
    }
    const erase = before && (isDisturbed || !frame) ? ERASE : '';
    const pieces: Piece[] = [['stdout', BEGIN_UPDATE + erase], ...output, ['stdout', frame + END_UPDATE]];
    for (const [stream, texts] of runsOf(pieces)) this.#write[stream](Buffer.concat(texts));
    this.#paintedAt = performance.now();
  }

  #frame(): string {
    const [status, now] = [this.#status, Date.now()];
    // An open line may be a question, or a tool's own progress bar.
    if (!status || this.#isLineOpen || this.#timesHidden > 0 || now - status.startedAt < this.delayMs) return '';
    const { columns, rows } = this.streams.stdout;
    const lines = renderStatus(status, { columns: columns || 80, rows: rows || 24 }, now);
    return lines.length > 0 ? frameOf(lines) : '';
  }
}

/** It is `undefined` for a text that shows nothing. */
function leavesLineOpen(text: Text): boolean | undefined {
  const end = (typeof text === 'string' ? text.slice(-100) : text.subarray(-100).toString()).replace(COLOUR_CHANGE, '');
  return end ? !end.endsWith('\n') : undefined;
}

/** What is written in one go reaches the eye in one go. */
function runsOf(pieces: readonly Piece[]): [Stream, Buffer[]][] {
  const runs: [Stream, Buffer[]][] = [];
  for (const [stream, text] of pieces) {
    if (runs.at(-1)?.[0] !== stream) runs.push([stream, []]);
    runs.at(-1)?.[1].push(Buffer.from(text));
  }
  return runs;
}
