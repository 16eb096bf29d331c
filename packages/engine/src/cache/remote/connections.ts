import { once } from 'node:events';
import http, { type ClientRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { Duplex } from 'node:stream';
import tls, { type SecureContext } from 'node:tls';
import type { Environment } from '../../model/command.ts';
import { portOf, proxyFor } from './proxy.ts';
import { basicLoginIn } from './remote-config.ts';

/**
 * One build's connections. Node's global agents would carry one client's proxy and authorities over to the next.
 * undici 7 could replace this file and proxy.ts, but on Node 20 it costs each process about 0.5 s of processor time and
 * 45 MB: 300 downloads took 830 ms with it and 270 ms without, the start of Node included.
 */
export class Connections {
  readonly #agents = new Map<string, http.Agent>();
  readonly #secureContext: SecureContext | undefined;

  constructor(
    private readonly environment: Environment,
    /** In PEM. Default: those that Node trusts. */
    authorities: readonly string[] | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.#secureContext = authorities && tls.createSecureContext({ ca: [...authorities] });
  }

  /** A login in the URL is not sent. */
  request(url: URL, method: string, headers: OutgoingHttpHeaders): ClientRequest {
    this.signal.throwIfAborted();
    const proxy = proxyFor(url, this.environment);
    const path = url.pathname + url.search;
    if (!proxy) return this.#send(url, { method, path, headers });
    if (url.protocol === 'https:') return this.#send(url, { method, path, headers }, proxy);
    const forProxy = { ...headers, ...loginFor(proxy), host: url.host };
    return this.#send(proxy, { method, path: url.origin + path, headers: forProxy });
  }

  close(): void {
    for (const agent of this.#agents.values()) agent.destroy();
  }

  #send(to: URL, options: http.RequestOptions, tunnelledBy?: URL): ClientRequest {
    const agent = this.#agents.get(to.origin) ?? this.#createAgent(to, tunnelledBy);
    this.#agents.set(to.origin, agent);
    return (to.protocol === 'https:' ? https : http).request(to.origin, { ...options, agent, signal: this.signal });
  }

  #createAgent(to: URL, proxy: URL | undefined): http.Agent {
    if (to.protocol === 'http:') return new http.Agent({ keepAlive: true });
    // The name is given, since Node would take it from the Host header, which for a proxy names another machine.
    const servername = /^[\d.]+$|^\[/.test(to.hostname) ? '' : to.hostname;
    const agent = new https.Agent({ keepAlive: true, secureContext: this.#secureContext, servername });
    if (!proxy) return agent;
    return Object.assign(agent, {
      createConnection: (options: tls.ConnectionOptions, done: (error: unknown, socket?: Duplex) => void): void => {
        this.#tunnel(proxy, to)
          .then((socket) => tls.connect({ ...options, socket }))
          .then((socket) => done(null, socket), done);
      },
    });
  }

  async #tunnel(proxy: URL, to: URL): Promise<Duplex> {
    const path = `${to.hostname}:${portOf(to)}`;
    const request = this.#send(proxy, { method: 'CONNECT', path, headers: { ...loginFor(proxy), host: path } }).end();
    const [{ statusCode }, socket] = (await once(request, 'connect')) as [IncomingMessage, Duplex];
    if (statusCode === 200) return socket;
    socket.destroy();
    throw new Error(`the proxy answered ${describeStatus(statusCode)}`);
  }
}

/** The server's own words are left out: they could repeat what it was sent. */
export function describeStatus(status = 0): string {
  return `${status} ${http.STATUS_CODES[status] ?? ''}`.trim();
}

function loginFor(proxy: URL): OutgoingHttpHeaders {
  const login = basicLoginIn(proxy);
  return login ? { 'proxy-authorization': login } : {};
}
