import fs from 'node:fs';
import { expect, test } from 'vitest';
import { proxyFor } from '../../packages/engine/src/cache/remote/proxy.ts';
import { MemoryBuild } from '../../packages/testkit/test/support/memory-build.ts';
import { cached, freshBuild, HITS, MISSES } from './checkouts.ts';
import { startCacheServer, startProxy } from './servers.ts';

test('a build reads unless it is told to push, keeps its hits, and says where they came from', async () => {
  const server = await startCacheServer();
  const URL = server.url.slice(0, -1);
  const reader = await freshBuild({ URL });
  expect(reader.record.reasons[':a'].at(-1)).toMatch(/^Neither the local nor the remote build cache/);
  expect([server.count('GET'), server.count('PUT')]).toEqual([3, 0]);

  await freshBuild({ URL, PUSH: true, TOKEN: 'the-token\n' });
  expect(server.requests.at(-1)).toMatchObject({
    method: 'PUT',
    url: expect.stringMatching(/^\/cache\/[0-9a-f]{32}$/),
    headers: { authorization: 'Bearer the-token', 'content-type': 'application/vnd.gradle.build-cache-artifact.v2' },
  });

  const { build, record, outcomes, warnings } = await freshBuild({ URL, PUSH: true });
  expect([outcomes, warnings, server.count('PUT')]).toEqual([HITS, [], 3]);
  expect(record.reasons[':a'].at(-1)).toBe('Its outputs were in the remote build cache.');
  await expect.poll(() => server.sockets.size).toBe(0);
  build.remove('build');
  const again = await build.run('a', { environment: { TREADLE_CACHE_URL: URL } });
  expect([again.reasons[':a'].at(-1), server.count('GET')]).toEqual(['Its outputs were in the build cache.', 9]);
});

test('--offline and --no-build-cache send nothing, and --rerun-tasks only pushes', async () => {
  const server = await startCacheServer();
  const variables = { URL: server.url, PUSH: true };
  const offline = await freshBuild(variables, { offline: true });
  expect(offline.record.reasons[':a'].at(-1)).toBe('The remote build cache was not used: --offline was given.');
  await freshBuild(variables, { buildCache: false });
  expect([server.requests, offline.warnings]).toEqual([[], []]);
  await freshBuild(variables, { rerunTasks: true });
  expect([server.count('GET'), server.count('PUT')]).toEqual([0, 3]);
});

test('the environment overrides the settings, unless it is empty', async () => {
  const server = await startCacheServer();
  const requestsWith = async (environment) => {
    const build = new MemoryBuild((project) => cached(project, 'a'));
    build.settings = { buildCache: { remote: { url: server.url.replace('//', '//me:a%40b@'), push: true } } };
    server.entries.clear();
    await build.run('a', { environment });
    return server.requests.splice(0).map(({ method, headers }) => `${method} ${atob(headers.authorization.slice(6))}`);
  };
  expect(await requestsWith({ TREADLE_CACHE_URL: '', TREADLE_CACHE_PUSH: '' })).toEqual(['GET me:a@b', 'PUT me:a@b']);
  expect(
    await requestsWith({ TREADLE_CACHE_PUSH: 'false', TREADLE_CACHE_USERNAME: 'u', TREADLE_CACHE_PASSWORD: 'p' }),
  ).toEqual(['GET u:p']);
  expect(await requestsWith({ TREADLE_CACHE_URL: 'off' })).toEqual([]);
});

test.each([
  [{ url: 'me:hunter2@cache' }, {}, "'buildCache.remote.url' must be an HTTP or HTTPS URL"],
  [{ push: 'true' }, {}, "'buildCache.remote.push' must be true or false"],
  [{ password: 'hunter2' }, {}, 'secrets come from the environment'],
  [{}, { URL: 'ftp://me:hunter2@localhost/' }, "TREADLE_CACHE_URL must be 'off' or an HTTP"],
  [{ url: 'http://me:hunter2@cache.localhost/' }, {}, 'at http://cache.localhost uses plain HTTP'],
  [{ url: 'https://localhost/' }, { PUSH: 'hunter2' }, "TREADLE_CACHE_PUSH must be 'true' or 'false'"],
  [{ url: 'https://localhost/' }, { TIMEOUT_SECONDS: '10s' }, 'must be a number above 0'],
  [{ url: 'https://localhost/' }, { TOKEN: 'hunter2', PASSWORD: 'hunter2' }, 'Both TREADLE_CACHE_TOKEN and'],
])('the settings %j with %j are an error that shows no secret', async (remote, variables, message) => {
  const build = new MemoryBuild(({ tasks }) => tasks.register('a'));
  build.settings = { buildCache: { remote } };
  const environment = Object.fromEntries(
    Object.entries(variables).map(([name, value]) => [`TREADLE_CACHE_${name}`, value]),
  );
  const record = await build.run('a', { environment });
  expect(record.problem.message).toContain(message);
  expect(JSON.stringify(record)).not.toContain('hunter2');
});

test('plain HTTP, once it is allowed, also goes through a proxy', async () => {
  const server = await startCacheServer();
  const proxy = await startProxy(server.port);
  const variables = { URL: `http://cache.localhost:${server.port}/`, PUSH: 1, ALLOW_INSECURE_PROTOCOL: 1 };
  const options = { environment: { http_proxy: proxy.url } };
  await freshBuild(variables, options);
  expect((await freshBuild(variables, options)).outcomes).toEqual(HITS);
  expect(proxy.seen.filter(({ url }) => url.startsWith(variables.URL))).toHaveLength(9);
});

test.each([
  ['https://cache.corp.test/', '', true],
  ['http://cache.corp.test/', '', false],
  ['https://localhost/', '', false],
  ['https://cache.corp.test/', 'other.test, .CORP.test', false],
  ['https://cache.corp.test/', 'corp.test:443', false],
  ['https://cache.corp.test/', 'corp.test:8443,orp.test,', true],
  ['https://cache.corp.test/', '*', false],
])('HTTPS_PROXY counts for %s with NO_PROXY=%s: %s', (url, NO_PROXY, counts) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: 'proxy.test:3128', NO_PROXY })?.href).toBe(
    counts ? 'http://proxy.test:3128/' : undefined,
  );
});

test('credentials follow a redirect on the same host, and never once it has led to another', async () => {
  const redirect = (response, location) => response.writeHead(307, { location }).end();
  const other = await startCacheServer((request, response) =>
    redirect(response, new URL(request.url.replace('away', 'back'), home.url).href),
  );
  const home = await startCacheServer((request, response, answer) => {
    const [, step, name] = request.url.split('/');
    if (step === 'cache') redirect(response, `/moved/${name}`);
    else if (step === 'moved') redirect(response, `http://127.0.0.1:${other.port}/away/${name}`);
    else answer();
  });
  await freshBuild({ URL: home.url, PUSH: true, TOKEN: 'the-token' });
  expect((await freshBuild({ URL: home.url, USERNAME: 'me', PASSWORD: 'the-password' })).outcomes).toEqual(HITS);
  const seen = [...home.requests, ...other.requests].map(
    ({ url, headers }) => `${url.split('/')[1]} ${'authorization' in headers}`,
  );
  expect(new Set(seen)).toEqual(new Set(['cache true', 'moved true', 'away false', 'back false']));
});

test('with a key, only what that key signed for that task is taken, and the rest is replaced', async () => {
  const server = await startCacheServer();
  const signed = { URL: server.url, SIGNING_KEY: 'the shared key' };
  const expectRefusal = async (why) => {
    const { outcomes, warnings, record } = await freshBuild({ ...signed, PUSH: true });
    expect([outcomes, warnings]).toEqual([MISSES, [expect.stringContaining(why)]]);
    expect(record.reasons[':c'].at(-1)).toContain(why);
  };
  const change = (edit) => {
    const all = [...server.entries];
    for (const [index, [name, bytes]] of all.entries()) server.entries.set(name, edit(bytes, all[(index + 1) % 3][1]));
  };

  await freshBuild({ URL: server.url, PUSH: true });
  await expectRefusal('it is not signed.');
  await freshBuild({ URL: server.url, PUSH: true, SIGNING_KEY: 'another key' }, { rerunTasks: true });
  await expectRefusal('signed with another key.');
  change((_own, other) => other);
  await expectRefusal('it was altered');
  // gzip does not check the time in its header, so only the hash can tell.
  change((bytes) => bytes.fill(1, bytes.indexOf('\n') + 5, bytes.indexOf('\n') + 6));
  await expectRefusal('it is damaged, or was altered.');
  expect((await freshBuild(signed)).outcomes).toEqual(HITS);
  expect((await freshBuild({ URL: server.url })).outcomes).toEqual(HITS);
});

test('links within an output travel, while one that leaves it and a warning that holds a credential do not', async () => {
  const server = await startCacheServer();
  const script = (project) => {
    cached(project, 'a', (folder) => fs.symlinkSync('file', folder.file('link').path));
    cached(project, 'b', (folder) => fs.symlinkSync('../a/file', folder.file('link').path));
    cached(project, 'c', () => console.warn('Using the-token.'));
  };
  const { record } = await freshBuild({ URL: server.url, PUSH: true, TOKEN: 'the-token' }, { script });
  expect(record.reasons[':b'].at(-1)).toBe(
    'It was not pushed to the remote build cache: a link leads out of its outputs.',
  );
  expect(record.reasons[':c'].at(-1)).toContain('holds a secret');
  expect((await freshBuild({ URL: server.url }, { script })).outcomes).toEqual(['from-cache', 'executed', 'executed']);
});
