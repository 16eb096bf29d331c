import type { Paint } from './palette.ts';

export type Stream = 'stdout' | 'stderr';
export type Write = (stream: Stream, text: string) => void;

/** A task that ends sooner is printed in one piece, under a heading that already has its label. */
const TIME_BEFORE_STREAMING_MS = 300;
/** Two programs that run side by side, such as servers, must both be heard. */
const LONGEST_WAIT_MS = 5000;

interface Block {
  readonly task: string;
  readonly pieces: [Stream, string][];
  waitingSince: number;
  /** The heading's suffix and the lines under it, once the task is over. */
  ending?: { readonly label: string; readonly notes: string };
}

/**
 * Keeps the output of parallel tasks apart. One task at a time may stream; the others wait, and whatever is
 * printed stands under the heading of the task that it came from.
 */
export class TaskBlocks {
  readonly #waiting = new Map<string, Block>();
  #streaming: Block | undefined;
  #timer: NodeJS.Timeout | undefined;
  #lastPrinted: 'nothing' | 'heading' | 'output' = 'nothing';
  #openLine: Stream | undefined;

  constructor(
    private readonly write: Write,
    private readonly showsHeadings: boolean,
    private readonly paintHeading: Paint = String,
  ) {}

  /** Prints what belongs to no task. */
  print(stream: Stream, text: string): void {
    this.#openLine = text.endsWith('\n') ? undefined : stream;
    this.#lastPrinted = 'output';
    this.write(stream, text);
  }

  append(task: string, stream: Stream, text: string): void {
    if (this.#streaming?.task === task) this.print(stream, text);
    else this.#blockOf(task).pieces.push([stream, text]);
    this.#advance();
  }

  finish(task: string, label: string, notes: string): void {
    if (this.#streaming?.task === task) {
      this.#streaming = undefined;
      if (label) this.#printBlock({ task, pieces: [], waitingSince: 0, ending: { label, notes } });
      else if (notes) this.#printLines(notes);
    } else {
      this.#blockOf(task).ending = { label, notes };
    }
    this.#advance();
  }

  /** Prints all that is left. */
  close(): void {
    clearTimeout(this.#timer);
    for (const block of this.#waiting.values()) this.#printBlock(block);
    this.#waiting.clear();
    this.#endLine();
  }

  #blockOf(task: string): Block {
    const block = this.#waiting.get(task) ?? { task, pieces: [], waitingSince: Date.now() };
    this.#waiting.set(task, block);
    return block;
  }

  #advance(): void {
    clearTimeout(this.#timer);
    const oldest = (): Block | undefined => this.#waiting.values().next().value;
    const waited = (block?: Block): number => Date.now() - (block?.waitingSince ?? Infinity);
    if (waited(oldest()) >= LONGEST_WAIT_MS) this.#streaming = undefined;

    if (!this.#streaming) {
      for (const block of [...this.#waiting.values()].filter(({ ending }) => ending)) this.#take(block);
      const next = oldest();
      if (next && waited(next) >= TIME_BEFORE_STREAMING_MS) {
        this.#take(next);
        this.#streaming = next;
      }
    }
    const longestWait = this.#streaming ? LONGEST_WAIT_MS : TIME_BEFORE_STREAMING_MS;
    if (oldest()) this.#timer = setTimeout(() => this.#advance(), longestWait - waited(oldest())).unref();
  }

  #take(block: Block): void {
    this.#waiting.delete(block.task);
    this.#printBlock(block);
  }

  #printBlock({ task, pieces, ending }: Block): void {
    if (this.showsHeadings) {
      const needsGap = this.#lastPrinted === 'output' || (this.#lastPrinted === 'heading' && pieces.length > 0);
      const heading = [this.paintHeading(`> Task ${task}`), ending?.label].filter(Boolean).join(' ');
      this.#printLines(`${needsGap ? '\n' : ''}${heading}\n${ending?.notes ?? ''}`);
      this.#lastPrinted = 'heading';
    } else if (pieces.length > 0) {
      this.#endLine();
    }
    for (const [stream, text] of pieces) this.print(stream, text);
  }

  #printLines(text: string): void {
    this.#endLine();
    this.write('stdout', text);
  }

  #endLine(): void {
    if (this.#openLine) this.write(this.#openLine, '\n');
    this.#openLine = undefined;
  }
}
