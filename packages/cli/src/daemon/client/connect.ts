import type { Line } from '../protocol.ts';
import type { DaemonFiles } from '../registry.ts';
import { BareSocket, canUseBareSocket } from './bare-socket.ts';

/** Only a daemon that is alive accepts, even if it hangs. That proves that the recorded id is still its own. */
export function connect(files: DaemonFiles): Promise<Line | undefined> {
  return new Promise((resolve) => {
    const line: Line = files.withAddress((path) =>
      canUseBareSocket() ? new BareSocket(path) : process.getBuiltinModule('node:net').connect({ path }),
    );
    line.on('connect', () => resolve(line));
    line.on('close', () => resolve(undefined));
    // 'close' follows, and says all that matters.
    line.on('error', () => {});
  });
}
