import { setImmediate as nextTurn } from 'node:timers/promises';

/** Requests that end by themselves, such as the daemon's own writes to its client. */
const HARMLESS = /^(Simple)?(Write|Shutdown)Wrap$/;

/**
 * Without a daemon, whatever a build leaves behind ends with its process: timers, servers, global variables and
 * listeners. The returned function tells whether there is any such thing, for which the daemon has to end too.
 */
export function watchForLingeringState(): () => Promise<boolean> {
  const before = globalState();
  const isBusy = (): boolean => process.getActiveResourcesInfo().some((type) => !HARMLESS.test(type));
  return async () => {
    // A process that has just ended stays listed until the event loop has closed its handles.
    for (let turn = 0; turn < 3 && isBusy(); turn++) await nextTurn();
    return globalState() !== before || isBusy();
  };
}

function globalState(): string {
  const listeners = ['exit', 'beforeExit', 'uncaughtException', 'unhandledRejection'];
  return [...Object.keys(globalThis), ...listeners.map((name) => process.listenerCount(name))].join();
}
