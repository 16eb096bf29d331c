import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Listens on loopback until the test ends. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { port: server.address().port, sockets };
}

/** A cache server in memory. `intercept` may answer in its place, or call the function that it is given. */
export async function startCacheServer(intercept = (_request, _response, answer) => answer()) {
  const [entries, requests] = [new Map(), []];
  const server = http.createServer((request, response) => {
    const name = request.url.split('?')[0].split('/').at(-1);
    requests.push(request);
    cache.intercept(request, response, async () => {
      const body = await buffer(request).catch(() => undefined);
      if (request.method === 'PUT' && body) entries.set(name, body);
      response.writeHead(entries.has(name) ? 200 : 404).end(request.method === 'GET' ? entries.get(name) : undefined);
    });
  });
  const { port, sockets } = await listen(server);
  const count = (method) => requests.filter((request) => request.method === method).length;
  const cache = { url: `http://127.0.0.1:${port}/cache/`, port, sockets, entries, requests, count, intercept };
  return cache;
}

/** A port where nothing listens. A connection that stays open keeps others from taking it. */
export async function closedPort() {
  const server = net.createServer();
  const { port } = await listen(server);
  net.connect(port, '127.0.0.1').on('error', () => {});
  await once(server, 'connection');
  server.close();
  return port;
}

/** A proxy that wants a login, and leads to one port on loopback whatever it is asked for. */
export async function startProxy(toPort) {
  const seen = [];
  const admits = ({ method, url, headers }) => {
    seen.push({ method, url, authorization: headers.authorization });
    return headers['proxy-authorization'] === `Basic ${btoa('me:p@ss-word')}`;
  };
  const server = http.createServer((request, response) => {
    if (!admits(request)) return response.writeHead(407).end();
    const { method, url, headers } = request;
    const onward = http.request({ host: '127.0.0.1', port: toPort, method, path: url, headers, agent: false });
    request.pipe(onward).on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode)));
  });
  server.on('connect', (request, socket) => {
    if (!admits(request)) return socket.end('HTTP/1.1 407 No\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, net.connect(toPort, '127.0.0.1'), socket, () => {});
  });
  const { port } = await listen(server);
  return { url: `http://me:p%40ss-word@127.0.0.1:${port}`, seen };
}
