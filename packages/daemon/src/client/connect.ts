import type { Connection } from '../protocol.ts';
import type { DaemonFiles } from '../registry.ts';
import { BareSocket, canUseBareSocket } from './bare-socket.ts';

/** Only a daemon that is alive accepts, even if it hangs. That proves that the recorded id is still its own. */
export function connect(files: DaemonFiles): Promise<Connection | undefined> {
  return new Promise((resolve) => {
    const socket: Connection = files.withAddress((path) =>
      canUseBareSocket() ? new BareSocket(path) : process.getBuiltinModule('node:net').connect({ path }),
    );
    socket.on('connect', () => resolve(socket));
    socket.on('close', () => resolve(undefined));
    // 'close' follows, and says all that matters.
    socket.on('error', () => {});
  });
}
