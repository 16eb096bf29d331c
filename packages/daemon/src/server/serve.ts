import { closeSync } from 'node:fs';
import type { StartArguments } from '../protocol.ts';
import { DaemonFiles, DaemonRegistry } from '../registry.ts';
import { Daemon } from './daemon.ts';
import type { DaemonHost } from './host.ts';

/** Makes this process a daemon. A client has started it. */
export async function serve(host: DaemonHost): Promise<void> {
  const [home, name, root, startFileName] = process.argv.slice(2) as StartArguments;
  await new Daemon(host, new DaemonFiles(new DaemonRegistry(home), name), root, startFileName).listen();
  // Tells the client to go ahead.
  closeSync(3);
}
