// The daemon's client uses this file too, so it imports nothing.

const INTERRUPTED = 130;
/** What a shell reports of a program that SIGPIPE has ended. */
const CLOSED_PIPE = 141;

/**
 * Calls `stop` once the reader of standard output has gone away, as `head` does. The returned function ends the watch,
 * and corrects the exit code of a build that was stopped for this.
 */
export function stopOnClosedPipe(stop: () => void): (exitCode: number) => number {
  let isClosed = false;
  const onError = ({ code = '' }: NodeJS.ErrnoException): void => {
    if (isClosed || !['EPIPE', 'ECONNRESET', 'EOF'].includes(code)) return;
    isClosed = true;
    stop();
  };
  process.stdout.on('error', onError);
  return (exitCode) => {
    process.stdout.off('error', onError);
    return isClosed && exitCode === INTERRUPTED ? CLOSED_PIPE : exitCode;
  };
}
