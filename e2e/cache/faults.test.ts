import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { encodeManifest } from '../../packages/engine/src/cache/entry-format.ts';
import { encodeHeader } from '../../packages/engine/src/cache/remote/remote-format.ts';
import { hashText } from '../../packages/engine/src/system/hash.ts';
import { cached, freshBuild, HITS, MISSES } from './checkouts.ts';
import { closedPort, startCacheServer } from './servers.ts';

const SECRET = 'the-secret-token';
const IMPATIENT = { TIMEOUT_SECONDS: 0.3 };

/** `freshBuild` checks that the build succeeds, with the right outputs. */
async function expectOneWarning(variables, text, options = {}) {
  const { outcomes, warnings, record, build } = await freshBuild(
    { PUSH: true, TOKEN: SECRET, ...variables },
    { maxWorkers: 2, ...options },
  );
  expect(warnings).toEqual([expect.stringContaining(text)]);
  expect(new Set(outcomes)).toEqual(new Set(['executed']));
  expect(JSON.stringify(record)).not.toContain(SECRET);
  expect(fs.readdirSync(join(dirname(build.root), 'home/build-cache/v1')).join()).not.toContain('.tmp');
  return build;
}

function endlessly(response, piece, milliseconds, status = 200) {
  const timer = setInterval(() => response.write(piece), milliseconds);
  response.writeHead(status).on('close', () => clearInterval(timer));
}

test('a server that is down costs one warning', async () => {
  await expectOneWarning(
    { URL: `http://me:${SECRET}@127.0.0.1:${await closedPort()}/?token=${SECRET}` },
    'ECONNREFUSED',
  );
});

test.each([
  ['never answers', () => {}, 'kept the build waiting for 0.3 s', IMPATIENT],
  ['trickles', (_, response) => endlessly(response, 'x', 100), 'kept the build waiting', IMPATIENT],
  ['never ends a miss', (_, response) => endlessly(response, 'x', 20, 404), 'kept the build waiting', IMPATIENT],
  ['fails', (request, response) => response.writeHead(500, request.headers.authorization).end(), 'answered 500'],
  [
    'wants another login',
    (_, response) => response.writeHead(401).end(),
    '401 Unauthorized. Check TREADLE_CACHE_TOKEN',
  ],
  ['hangs up', (request) => request.socket.destroy(), 'the connection broke'],
  ['does not speak HTTP', (request) => request.socket.end('SSH-2.0\r\n'), 'did not answer in HTTP.'],
  [
    'switches protocols',
    (_, response) => response.writeHead(101, { connection: 'upgrade', upgrade: 'x' }).end(),
    'in HTTP.',
  ],
  [
    'redirects in a circle',
    (request, response) => response.writeHead(302, { location: request.url }).end(),
    'more than 10',
  ],
  ['redirects to a file', (_, response) => response.writeHead(302, { location: 'file:///x' }).end(), 'not HTTPS'],
  ['sends a page', (_, response) => response.end('<html>'.repeat(100)), 'it is not a cache entry'],
  ['sends nothing', (_, response) => response.end(), 'it is cut short'],
  ['sends garbage without end', (_, response) => endlessly(response, Buffer.alloc(100_000), 1), 'not a cache entry'],
])('a server that %s costs one warning', async (_name, intercept, text, variables = {}) => {
  await expectOneWarning({ URL: (await startCacheServer(intercept)).url, ...variables }, text);
});

test('a server that answers in time, but always slowly, is left after a few requests', async () => {
  const server = await startCacheServer((_request, _response, answer) => setTimeout(answer, 200));
  const tasks = Array.from({ length: 30 }, (_, index) => `t${index}`);
  const script = (project) => tasks.map((name) => cached(project, name));
  await expectOneWarning({ URL: server.url, PUSH: false, ...IMPATIENT }, 'kept the build waiting', {
    script,
    tasks,
    maxWorkers: 1,
  });
  expect(server.count('GET')).toBeLessThan(tasks.length);
});

test.each([
  ['is full', (response) => response.writeHead(507).end(), 'Nothing more is pushed'],
  ['redirects it to a page', (response) => response.writeHead(302, { location: '/login' }).end(), 'answered 302'],
  ['never takes it', () => {}, 'kept the build waiting', IMPATIENT],
])('an upload to a server that %s costs one warning', async (_name, refuse, text, variables = {}) => {
  const server = await startCacheServer((request, response, answer) =>
    request.method === 'PUT' ? refuse(response) : answer(),
  );
  await expectOneWarning({ URL: server.url, ...variables }, text);
  if (variables !== IMPATIENT) expect(server.count('GET')).toBe(3);
});

test('an entry that is too large for the server does not keep the others out', async () => {
  const server = await startCacheServer((request, response, answer) =>
    request.headers['content-length'] > 100_000 ? response.writeHead(413).end() : answer(),
  );
  await expectOneWarning({ URL: server.url }, "The outputs of ':a' were not pushed");
  expect((await freshBuild({ URL: server.url })).outcomes).toEqual(['executed', 'from-cache', 'from-cache']);
});

test('a transfer that breaks halfway is tried again, without a word', async () => {
  const broken = new Set();
  const server = await startCacheServer((request, response, answer) => {
    const entry = server.entries.get(request.url.slice(-32));
    const attempt = request.method + request.url;
    if (broken.has(attempt) || (request.method === 'GET' && !entry)) return answer();
    broken.add(attempt);
    if (entry) response.write(entry.subarray(0, -20), () => request.socket.destroy());
    else request.once('data', () => request.socket.destroy());
  });
  expect(await freshBuild({ URL: server.url, PUSH: true })).toMatchObject({ outcomes: MISSES, warnings: [] });
  expect(await freshBuild({ URL: server.url })).toMatchObject({ outcomes: HITS, warnings: [] });
  expect(broken.size).toBe(6);
});

const folder = (path) => ({ output: 'out', path, kind: 'directory', mode: 0o755 });
const link = (path, target) => ({ output: 'out', path, kind: 'link', target });
const file = (path, content = 'evil') => ({
  output: 'out',
  path,
  kind: 'file',
  mode: 0o644,
  size: 4,
  hash: hashText(content),
});

test.each([
  ['a path that goes up', { items: [folder(''), file('../../evil')] }, "outside the task's outputs"],
  ['a link that goes up', { items: [folder(''), link('file', '../../evil')] }, 'a link that leads out'],
  [
    'links that go up together',
    { items: [folder(''), folder('d'), link('d/up', '..'), link('file', 'd/up/../evil')] },
    'a link that leads out',
  ],
  ['a wrong file after a sound one', { items: [folder(''), file('evil'), file('file', 'good')] }, 'is damaged'],
  ['no list of what was read', { discovered: null }, 'its list of files is damaged'],
  ['the key of another', { key: 'other' }, 'it belongs to other inputs'],
  ['more content than it admits to', { size: 100 }, 'it is damaged'],
])(
  'entries with sound checksums and %s cost one warning, and leave nothing',
  async (_name, { size, ...parts }, text) => {
    const server = await startCacheServer();
    const options = { script: (project) => ['a', 'b'].map((name) => cached(project, name)), tasks: 'a b' };
    await freshBuild({ URL: server.url, PUSH: true }, options);
    for (const [name, bytes] of server.entries) {
      const [, key] = /"key":"(\w+)"/.exec(gunzipSync(bytes.subarray(bytes.indexOf('\n') + 1)));
      const manifest = { key, items: [], warnings: [], audited: false, discovered: {}, ...parts };
      const entry = Buffer.concat([encodeManifest(manifest), Buffer.from('evilevil')]);
      const body = gzipSync(entry);
      const header = encodeHeader(key, {
        size: size ?? entry.length,
        compressedSize: body.length,
        hash: hashText(body),
      });
      server.entries.set(name, Buffer.concat([header, body]));
    }
    const build = await expectOneWarning({ URL: server.url }, text, options);
    expect(fs.readdirSync(build.root, { recursive: true }).join()).not.toContain('evil');
    expect(build.read('build/a/file')).toBe('a');
    expect((await freshBuild({ URL: server.url }, options)).outcomes).toEqual(['from-cache', 'from-cache']);
  },
);
