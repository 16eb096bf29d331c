import type { Settings } from '@treadle/core';
import type { EngineHost } from '../../host/engine-host.ts';
import type { Environment } from '../../model/command.ts';
import type { LocalCache } from '../local-cache.ts';
import type { RemoteCache } from './remote-cache.ts';
import { type RemoteConfig, readRemoteConfig } from './remote-config.ts';

/** The build's remote cache, if it has one. Other builds do not load its code. */
export async function openRemoteCache(
  { buildCache }: Settings,
  local: LocalCache,
  host: EngineHost,
): Promise<RemoteCache | undefined> {
  const { rootDirectory } = host.context;
  const read = (environment: Environment): RemoteConfig | undefined =>
    readRemoteConfig(buildCache?.remote, environment, rootDirectory);
  // A build with nothing to do depends only on whether the variables are valid. So the daemon need keep none of them.
  await host.context.observe('the remote build cache', (environment) => void read(environment));
  const config = read(host.request.environment);
  return config && new (await import('./remote-cache.ts')).RemoteCache(config, local, host);
}
