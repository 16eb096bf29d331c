import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { runServer } from 'verdaccio';
import { inject, onTestFinished } from 'vitest';
import { plainEnvironment, without } from './user.ts';

const SCOPES = ['@treadle', '@acme'];

/**
 * Starts an empty registry on loopback, which asks no other. Its environments replace the user's npm settings:
 * - `publisher` knows no other registry, and has no other credentials.
 * - `consumer` has no credentials. It takes the scopes above from here, and libraries from the usual registry.
 */
export async function startVerdaccio() {
  const folder = fs.mkdtempSync(join(inject('scratch'), 'registry-'));
  const server = await runServer({
    self_path: join(folder, 'config.yaml'),
    storage: join(folder, 'storage'),
    auth: { htpasswd: { file: join(folder, 'htpasswd') } },
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$authenticated' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  const url = `http://127.0.0.1:${server.address().port}/`;

  const signUp = await fetch(`${url}-/user/org.couchdb.user:author`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'author', password: randomUUID() }),
  });
  const { token } = await signUp.json();

  const npmrc = (name, lines) => {
    fs.writeFileSync(
      join(folder, name),
      [...lines, 'audit=false', 'fund=false', 'update-notifier=false', ''].join('\n'),
    );
    return join(folder, name);
  };
  const scopes = SCOPES.map((scope) => `${scope}:registry=${url}`);
  const usual = execFileSync('npm', ['config', 'get', 'registry'], { cwd: folder, encoding: 'utf8' }).trim();
  const bare = { ...plainEnvironment(), ...without(/^p?npm_(?!config_cafile$)|^NODE_AUTH_TOKEN$|^ACTIONS_ID_TOKEN/i) };
  return {
    url,
    stop,
    packument: (name) => fetch(url + name).then((response) => response.json()),
    consumer: {
      ...bare,
      npm_config_userconfig: npmrc('consumer', [`registry=${usual}`, 'prefer-offline=true', ...scopes]),
    },
    publisher: {
      ...bare,
      npm_config_userconfig: npmrc('publisher', [...scopes, `${url.slice('http:'.length)}:_authToken=${token}`]),
      npm_config_globalconfig: npmrc('global', []),
      npm_config_cache: join(folder, 'cache'),
      // Changesets reads no .npmrc, and would choose the public registry.
      npm_config_registry: url,
    },
  };
}
