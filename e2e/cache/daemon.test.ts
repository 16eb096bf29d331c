import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { daemonsIn, withDaemonsPaused } from '../support/daemons.ts';
import { script, Workspace } from '../support/workspace.ts';
import { READER, startNginx, WRITER } from './nginx.ts';
import { startCacheServer, startProxy } from './servers.ts';

const cacheable = (action = '') =>
  `tasks.register('t', (task) => {
    task.outputs.file('build/out');
    task.outputs.cacheIf(() => true);
    task.doLast(async () => { await project.file('build/out').writeText('out'); ${action} });
  });`;

test("one daemon uses each client's login, authority and proxy with nginx, and leaves no trace of them", async () => {
  const nginx = await startNginx();
  const proxy = await startProxy(nginx.port);
  const build = new Workspace({ 'build.treadle.ts': script(cacheable()) }, { sharedDownloads: false });
  build.env = { TREADLE_CACHE_URL: nginx.url, TREADLE_CACHE_PUSH: 'true', TREADLE_CACHE_SIGNING_KEY: 'signing-key' };
  const trusting = { TREADLE_CACHE_CA_FILE: nginx.caFile };
  const [pids, printed] = [new Set(), []];
  const afresh = async (env) => {
    for (const folder of [build.path('build'), join(build.home, 'build-cache')])
      fs.rmSync(folder, { recursive: true, force: true });
    const { tasks, stderr, output } = await build.succeed('t -i --daemon', { env });
    for (const { pid } of daemonsIn(build.home)) pids.add(pid);
    printed.push(output);
    return `${tasks[':t']} ${stderr}`.trim();
  };

  expect(await afresh({ ...trusting, ...READER })).toMatch(/^executed Nothing more is pushed .* 401 Unauthorized\..*$/);
  expect(nginx.entries()).toEqual([]);
  expect(await afresh({ ...trusting, ...WRITER })).toBe('executed');
  expect(await afresh(READER)).toMatch(/^executed The build goes on without .*certificate.*TREADLE_CACHE_CA_FILE\.$/);
  expect(await afresh(trusting)).toMatch(/^executed The build goes on without .* 401 Unauthorized\..*$/);

  const distant = {
    ...trusting,
    ...READER,
    TREADLE_CACHE_URL: `https://cache.localhost:${nginx.port}/cache/`,
    no_proxy: '',
    NO_PROXY: '',
  };
  expect(await afresh({ ...distant, https_proxy: proxy.url.replace('me:', 'you:') })).toContain(
    'the proxy answered 407',
  );
  expect(await afresh({ ...distant, https_proxy: proxy.url })).toBe('FROM-CACHE');
  const tunnel = { method: 'CONNECT', url: `cache.localhost:${nginx.port}`, authorization: undefined };
  expect(proxy.seen).toEqual([tunnel, tunnel]);
  const misnamed = {
    ...distant,
    TREADLE_CACHE_URL: `https://other.localhost:${nginx.port}/cache/`,
    https_proxy: proxy.url,
  };
  expect(await afresh(misnamed)).toContain("does not match certificate's altnames");
  expect(pids.size).toBe(1);

  // A command that is answered from memory still notices a bad variable.
  await expect
    .poll(async () => (await build.succeed('t -i --daemon')).stdout, { timeout: 60_000 })
    .toContain('Nothing has changed');
  expect((await build.fail('t -i --daemon', { env: { TREADLE_CACHE_PUSH: 'maybe' } })).stderr).toContain(
    "must be 'true' or 'false'",
  );

  const stored = withDaemonsPaused(build.home, () =>
    fs
      .readdirSync(build.base, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => fs.readFileSync(join(parentPath, name), 'utf8')),
  );
  const everything = [...printed, ...stored].join();
  for (const secret of [
    READER.TREADLE_CACHE_PASSWORD,
    WRITER.TREADLE_CACHE_PASSWORD,
    btoa('ci:write-pass'),
    'signing-key',
    'ss-word',
  ]) {
    expect(everything).not.toContain(secret);
  }
});

test('the entry of a task that fails after its upload is withdrawn', async () => {
  const body = `let hasThrown = false;
    const throwOnceUploaded = () => {
      hasThrown = fs.existsSync('uploaded');
      if (hasThrown) throw new Error('late');
      setTimeout(throwOnceUploaded, 10).unref();
    };
    ${cacheable('throwOnceUploaded();')}
    tasks.register('after', (task) => {
      task.dependsOn('t');
      task.doLast(async () => { while (!hasThrown) await new Promise((go) => setTimeout(go, 10)); });
    });`;
  const build = new Workspace({ 'build.treadle.ts': script(body, "import fs from 'node:fs';") });
  const server = await startCacheServer(async (request, _response, answer) => {
    await answer();
    if (request.method === 'PUT') build.write({ uploaded: '' });
  });
  build.env = { TREADLE_CACHE_URL: server.url, TREADLE_CACHE_PUSH: 'true' };
  expect((await build.fail('after --no-daemon')).stderr).toContain('late');
  expect(server.count('PUT')).toBe(2);

  for (const name of ['build', 'uploaded']) build.remove(name);
  const { tasks, stderr } = await build.succeed('t --no-daemon', { env: { TREADLE_CACHE_PUSH: 'false' } });
  expect([tasks[':t'], stderr]).toEqual(['executed', '']);
});
