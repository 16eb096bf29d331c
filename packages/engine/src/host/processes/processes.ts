import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { constants } from 'node:os';
import { Readable } from 'node:stream';
import { type BuildContext, BuildError, type ExecOptions, type ExecResult } from '@treadle/core';
import { errorCode, errorMessage } from '../../system/errors.ts';
import { ProcessOutput } from './process-output.ts';
import { MARK_VARIABLE, stopProcessTrees } from './stop-processes.ts';

const TIME_TO_DRAIN_MS = 1000;

/** Starts the build's child processes, and stops them with all that they started. */
export class Processes {
  readonly #running = new Map<ChildProcess, string>();

  constructor(
    private readonly context: BuildContext,
    private readonly openInput: (() => Readable) | undefined,
    /** Told of each child. It returns what to call when the child has ended. */
    private readonly track: (pid: number) => Promise<() => Promise<void>>,
  ) {}

  async run(options: ExecOptions & { readonly workingDirectory: string }): Promise<ExecResult> {
    const { command, args = [], workingDirectory } = options;
    const { default: spawn } = await import('cross-spawn');
    if ((await this.context.fileSystem.stat(workingDirectory))?.kind !== 'directory') {
      throw new BuildError({
        code: 'exec-failed',
        message: `Cannot run '${command}', because its working folder '${workingDirectory}' does not exist.`,
      });
    }
    this.context.signal.throwIfAborted();

    const mark = randomUUID();
    const input = this.#inputFor(options);
    const child = spawn(command, args, {
      cwd: workingDirectory,
      env: { ...this.context.environment, ...options.environment, [MARK_VARIABLE]: mark },
      stdio: [input ? 'pipe' : options.inheritInput ? 'inherit' : 'ignore', 'pipe', 'pipe'],
      windowsHide: true,
    });
    // A program may end without reading it all.
    if (child.stdin) input?.pipe(child.stdin.on('error', () => {}));
    const lineFailure = new AbortController();
    const output = new ProcessOutput(child, options, (error) => lineFailure.abort(error));

    this.#running.set(child, mark);
    const tracked = child.pid === undefined ? undefined : this.track(child.pid);
    let stopping: Promise<void> | undefined;
    const stop = (): void => {
      if (child.pid !== undefined) stopping = stopProcessTrees([child.pid], [mark]);
    };
    if (options.signal?.aborted) stop();
    options.signal?.addEventListener('abort', stop);
    lineFailure.signal.addEventListener('abort', stop);
    let exitCode: number;
    try {
      exitCode = await endOf(child);
    } catch (error) {
      throw cannotStart(command, error);
    } finally {
      options.signal?.removeEventListener('abort', stop);
      lineFailure.signal.removeEventListener('abort', stop);
      if (child.stdin) input?.unpipe(child.stdin);
      await stopping;
      this.#running.delete(child);
      await (await tracked)?.();
    }
    this.context.signal.throwIfAborted();
    const captured = output.finish();
    lineFailure.signal.throwIfAborted();
    if (exitCode === 0 || options.ignoreExitCode) return { exitCode, ...captured };
    throw new BuildError({
      code: 'exec-failed',
      message: `'${command}' ${options.signal?.aborted ? 'was stopped by its abort signal' : `ended with exit code ${exitCode}`}.`,
      detail: captured.stderr.trim() || undefined,
    });
  }

  #inputFor({ input, inheritInput }: ExecOptions): Readable | undefined {
    if (input !== undefined) return Readable.from([Buffer.from(input)]);
    return inheritInput ? this.openInput?.() : undefined;
  }

  stopAll(): Promise<void> {
    return stopProcessTrees(
      [...this.#running.keys()].flatMap(({ pid }) => pid ?? []),
      [...this.#running.values()],
    );
  }

  /** Also stops those that actions started on their own, through `node:child_process`. */
  stopDescendants(spared: readonly number[]): Promise<void> {
    return stopProcessTrees([process.pid], [...this.#running.values()], spared);
  }
}

function endOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    const settle = (code: number | null, signal: NodeJS.Signals | null): void =>
      resolve(code ?? 128 + (signal ? constants.signals[signal] : 0));
    child.once('error', reject).once('close', settle);
    // A process that the child left behind, such as a server, would hold the pipes open for ever.
    child.once('exit', () => {
      const letGo = (): void => {
        child.stdout?.destroy();
        child.stderr?.destroy();
      };
      // The extra turn lets the pipes be read first, should the timer be overdue.
      setTimeout(() => setImmediate(letGo), TIME_TO_DRAIN_MS).unref();
    });
  });
}

function cannotStart(command: string, cause: unknown): BuildError {
  const reasons: Record<string, [string, string]> = {
    ENOENT: ['it was not found', 'Install it, or give its path. Each argument must be a string of its own.'],
    EACCES: ['it is not executable', "Make it executable with 'chmod +x', or run it through its interpreter."],
  };
  const [reason, hint] = reasons[errorCode(cause) ?? ''] ?? [errorMessage(cause), undefined];
  return new BuildError({ code: 'exec-failed', message: `Cannot run '${command}': ${reason}.`, hint }, { cause });
}
