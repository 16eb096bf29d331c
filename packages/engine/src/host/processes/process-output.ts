import type { ChildProcess } from 'node:child_process';
import type { ExecOptions, ExecResult } from '@treadle/core';
import { currentScope } from '../scope/task-scope.ts';

const STREAMS = ['stdout', 'stderr'] as const;
// Tools that draw a progress bar end each state of it with a lone carriage return.
const LINE_END = /\r\n|\n|\r(?!$)/;

type Stream = (typeof STREAMS)[number];

/** Takes what a process prints to where the options want it: the result, a listener, or else the task's output. */
export class ProcessOutput {
  readonly #captured = { stdout: '', stderr: '' };
  readonly #unfinished = { stdout: '', stderr: '' };

  constructor(
    child: ChildProcess,
    private readonly options: ExecOptions,
    private readonly onListenerError: (error: unknown) => void,
  ) {
    const scope = currentScope();
    for (const stream of STREAMS) {
      child[stream]?.setEncoding('utf8').on('data', (text: string) => {
        if (options.captureOutput) this.#captured[stream] += text;
        if (options.onLine) this.#split(stream, text);
        else if (!options.captureOutput) scope?.write(stream === 'stdout' ? 'quiet' : 'error', text);
      });
    }
  }

  finish(): Pick<ExecResult, Stream> {
    for (const stream of STREAMS) if (this.#unfinished[stream]) this.#split(stream, '\n');
    return this.#captured;
  }

  #split(stream: Stream, text: string): void {
    const lines = (this.#unfinished[stream] + text).split(LINE_END);
    this.#unfinished[stream] = lines.pop() as string;
    try {
      for (const line of lines) this.options.onLine?.(line, stream);
    } catch (error) {
      this.onListenerError(error);
    }
  }
}
