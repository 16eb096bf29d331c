import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { read } from '../docs/pages.ts';

export const READER = { TREADLE_CACHE_USERNAME: 'team', TREADLE_CACHE_PASSWORD: 'réad: only/pass' };
export const WRITER = { TREADLE_CACHE_USERNAME: 'ci', TREADLE_CACHE_PASSWORD: 'write-pass' };

const openssl = (cwd, args) => execFileSync('openssl', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** A new folder with a private authority's `ca.crt`, and the `server.crt` and `server.key` that it vouches for. */
export function makeCertificates() {
  const folder = fs.mkdtempSync(join(inject('scratch'), 'server-'));
  const make = (name, more = '') =>
    openssl(
      folder,
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt${more}`.split(
        ' ',
      ),
    );
  make('ca');
  make('server', ' -CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1,DNS:cache.localhost');
  return folder;
}

/** Starts nginx on loopback until the test ends, with the configuration that the manual gives. */
export async function startNginx() {
  const folder = makeCertificates();
  const line = (login) =>
    `${login.TREADLE_CACHE_USERNAME}:${openssl(folder, ['passwd', '-apr1', login.TREADLE_CACHE_PASSWORD])}`;
  fs.writeFileSync(join(folder, 'readers'), line(READER) + line(WRITER));
  fs.writeFileSync(join(folder, 'writers'), line(WRITER));

  let port = await freePort();
  while (!(await listen(folder, port))) port = await freePort();
  const store = join(folder, 'cache');
  return {
    port,
    url: `https://127.0.0.1:${port}/cache/`,
    caFile: join(folder, 'ca.crt'),
    entries: () => (fs.existsSync(store) ? fs.readdirSync(store).map((name) => join(store, name)) : []),
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Returns `false` if something else has taken the port first. */
async function listen(folder, port) {
  const server = /```nginx\n(.*?)```/s
    .exec(read('docs/remote-cache.md'))[1]
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace(/(?:\/etc\/nginx\/cache|\/var\/lib\/build-cache)(.*);/g, (_, rest) => `"${folder}${rest}";`);
  // One process, which stays the same user, and which writes nowhere but in the folder.
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  fs.writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${scratch.join(' ')} ${server} }`,
  );
  const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  await once(nginx, 'spawn');
  let log = '';
  let hasEnded = false;
  nginx.stderr.on('data', (text) => (log += text));
  const ended = once(nginx, 'close').then(() => (hasEnded = true));
  onTestFinished(async () => {
    nginx.kill('SIGKILL');
    await ended;
  });
  await expect.poll(() => hasEnded || fs.existsSync(join(folder, 'nginx.pid')), { timeout: 60_000 }).toBe(true);
  if (hasEnded && !log.includes('Address already in use')) throw new Error(log);
  return !hasEnded;
}
