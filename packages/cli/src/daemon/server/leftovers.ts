/** Requests that end by themselves, such as the daemon's own writes to its client. */
const HARMLESS = /^(Simple)?(Write|Shutdown)Wrap$/;

/**
 * Without a daemon, whatever a build leaves behind ends with its process: timers, servers, global variables and
 * listeners. The returned function tells whether there is any such thing, for which the daemon has to end too.
 */
export function watchForLeftovers(): () => boolean {
  const before = globalState();
  return () => globalState() !== before || process.getActiveResourcesInfo().some((type) => !HARMLESS.test(type));
}

function globalState(): string {
  const listeners = ['exit', 'beforeExit', 'uncaughtException', 'unhandledRejection'];
  return [...Object.keys(globalThis), ...listeners.map((name) => process.listenerCount(name))].join();
}
