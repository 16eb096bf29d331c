import type { Status } from './status.ts';
import type { Stream } from './task-blocks.ts';

export interface Writer {
  write(text: string): unknown;
}

/** Where text goes: the process's own screen, or the connection to a daemon's client. */
export interface Output {
  print(stream: Stream, text: string): void;
  showStatus(status: Status | undefined): void;
}

/** Where a build says things. */
export interface Streams extends Readonly<Record<Stream, Writer>>, Pick<Output, 'showStatus'> {
  /** It is there only under `--json`. */
  readonly events?: Writer;
  /** Aborted, with `ReaderGone`, when the pipe of standard output is closed. */
  readonly readerGone: AbortSignal;
}

/** If there are `events`, they have standard output to themselves, and all else goes to standard error. */
export function streamsTo(output: Output, readerGone: AbortSignal, events?: Writer): Streams {
  const writerTo = (stream: Stream): Writer => ({ write: (text) => output.print(stream, text) });
  return {
    stdout: writerTo(events ? 'stderr' : 'stdout'),
    stderr: writerTo('stderr'),
    events,
    readerGone,
    showStatus: (status) => output.showStatus(status),
  };
}
