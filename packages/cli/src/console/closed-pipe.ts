// The daemon's client uses this file too, so it imports nothing.

/** Calls `react` once the reader of standard output has gone away, as `head` does. It returns what ends the watch. */
export function onClosedPipe(react: () => void): () => void {
  const stopWatching = (): void => void process.stdout.off('error', onError);
  function onError({ code = '' }: NodeJS.ErrnoException): void {
    if (!['EPIPE', 'ECONNRESET', 'EOF'].includes(code)) return;
    stopWatching();
    react();
  }
  process.stdout.on('error', onError);
  return stopWatching;
}
