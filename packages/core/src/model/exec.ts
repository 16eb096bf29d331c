/** A process to run. No shell is involved, so each argument arrives as it is written. */
export interface ExecOptions {
  /** A path, or a name to look for on the `PATH`. */
  readonly command: string;
  readonly args?: readonly string[];
  /** Default: the project's folder. */
  readonly workingDirectory?: string;
  /** Added to the build's environment. `undefined` removes a variable. */
  readonly environment?: Readonly<Record<string, string | undefined>>;
  /** Whether the process reads the build's standard input. Default: it reads nothing. */
  readonly inheritInput?: boolean;
  /** A text for the process to read instead. Unlike an argument, it is hidden from other processes. */
  readonly input?: string;
  /** Returns the process's output in the result, instead of showing it as the task's. */
  readonly captureOutput?: boolean;
  /** Is given each line of the process's output as it comes, instead of its being shown. */
  readonly onLine?: (line: string, stream: 'stdout' | 'stderr') => void;
  /** Stops the process, and all that it started, when aborted. It then ends as if killed. */
  readonly signal?: AbortSignal;
  /** Returns a non-zero exit code, instead of failing. */
  readonly ignoreExitCode?: boolean;
}

/** How a process ended. */
export interface ExecResult {
  /** 128 plus the signal's number, if a signal ended it. */
  readonly exitCode: number;
  /** Empty unless `captureOutput` was set. */
  readonly stdout: string;
  /** Empty unless `captureOutput` was set. */
  readonly stderr: string;
}
