import { DaemonRegistry } from '../registry.ts';
import { type DaemonSpec, findDaemon } from './find-daemon.ts';
import { type Command, relayBuild } from './relay-build.ts';
import { inputReader } from './standard-streams.ts';

/** Has a daemon run the command, and returns the exit code. There is none if the command is for this process to run. */
export async function runInDaemon(home: string, spec: DaemonSpec, command: Command): Promise<number | undefined> {
  const registry = new DaemonRegistry(home);
  if (!registry.makePrivate()) return undefined;
  const readInput = inputReader();
  for (let daemon = await findDaemon(registry, spec); daemon; daemon = await findDaemon(registry, spec)) {
    const ending = await relayBuild(daemon, command, readInput);
    if (ending === 'decline') return undefined;
    if (ending !== 'restart') return ending;
  }
  return undefined;
}
