import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { BuildRequest } from '../../host/request.ts';
import { errorCode } from '../../system/errors.ts';
import { authoritiesWith } from './authorities.ts';
import { Connections, describeStatus } from './connections.ts';
import { isInsecure, parseHttpUrl, type RemoteConfig } from './remote-config.ts';
import type { WaitBudget } from './wait-budget.ts';

const CONTENT_TYPE = 'application/vnd.gradle.build-cache-artifact.v2';
const MOST_RETRIES = 3;
const MOST_REDIRECTS = 10;
const BROKEN_CONNECTION = ['ECONNRESET', 'EPIPE'];
const LARGEST_IGNORED_BODY = 64 * 1024;

/** What to upload. A redirect or a retry opens it again. */
export interface Body {
  readonly length: number;
  open(): AsyncIterable<Buffer>;
}

/** The server's answer was neither yes nor a miss. */
export class Refusal extends Error {
  constructor(readonly status: number) {
    super(`the server answered ${describeStatus(status)}`);
  }
}

/** Gradle's HTTP build cache protocol: GET and PUT of `<url>/<name>`. */
export class CacheServer {
  readonly #connections: Connections;

  constructor(
    private readonly config: RemoteConfig,
    request: BuildRequest,
    private readonly waitBudget: WaitBudget,
    signal: AbortSignal,
  ) {
    this.#connections = new Connections(request.environment, authoritiesWith(config.caFile, request), signal);
  }

  /** Returns `false` for a miss, and otherwise what `consume` does. That is called again if the connection breaks. */
  get(name: string, consume: (bytes: AsyncIterable<Buffer>) => Promise<boolean>): Promise<boolean> {
    return this.#withRetries(async () => {
      const response = await this.#follow(name, undefined);
      if (isSuccess(response)) return consume(this.waitBudget.meter(response)).finally(() => response.destroy());
      await discard(response);
      if (response.statusCode === 404) return false;
      throw new Refusal(response.statusCode ?? 0);
    });
  }

  put(name: string, body: Body): Promise<void> {
    return this.#withRetries(async () => {
      const response = await this.#follow(name, body);
      await discard(response);
      // 303 says where the stored entry can be seen.
      if (!isSuccess(response) && response.statusCode !== 303) throw new Refusal(response.statusCode ?? 0);
    });
  }

  close(): void {
    this.#connections.close();
  }

  async #withRetries<T>(transfer: () => Promise<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      try {
        return await this.waitBudget.during(transfer).finally(() => this.waitBudget.noteAnswer());
      } catch (error) {
        if (retries === MOST_RETRIES || !BROKEN_CONNECTION.includes(errorCode(error) ?? '')) throw error;
      }
    }
  }

  async #follow(name: string, body: Body | undefined): Promise<IncomingMessage> {
    let url = new URL(`./${name}${this.config.url.search}`, this.config.url);
    let { authorization } = this.config;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await this.#exchange(url, authorization, body);
      const { location } = response.headers;
      const followed = body ? [307, 308] : [301, 302, 303, 307, 308];
      if (!location || !followed.includes(response.statusCode ?? 0)) return response;
      await discard(response);
      const next = parseHttpUrl(location, url);
      if (!next || (isInsecure(next) && !this.config.allowInsecureProtocol)) {
        throw new Error('the server redirected to an address that is not HTTPS');
      }
      // For good: the other host must not be able to choose a request that is made with them.
      if (next.origin !== url.origin) authorization = undefined;
      url = next;
    }
    throw new Error(`the server redirected more than ${MOST_REDIRECTS} times`);
  }

  #exchange(url: URL, authorization: string | undefined, body: Body | undefined): Promise<IncomingMessage> {
    const request = this.#connections.request(url, body ? 'PUT' : 'GET', {
      'user-agent': 'Treadle',
      ...(authorization && { authorization }),
      ...(body
        ? { 'content-type': CONTENT_TYPE, 'content-length': body.length }
        : { accept: `${CONTENT_TYPE}, */*`, 'accept-encoding': 'identity' }),
    });
    return new Promise((resolve, reject) => {
      request.on('error', reject).on('close', () => reject(new Error('the server did not answer in HTTP')));
      request.on('response', (response) => {
        // A server that answers early will not read the rest.
        if (!request.writableEnded) response.once('close', () => request.destroy());
        resolve(response);
      });
      if (body) pipeline(this.waitBudget.meter(body.open()), request).catch(reject);
      else request.end();
    });
  }
}

function isSuccess({ statusCode = 0 }: IncomingMessage): boolean {
  return statusCode >= 200 && statusCode < 300;
}

/** Reading a short body to its end keeps the connection for the next request. */
async function discard(response: IncomingMessage): Promise<void> {
  let size = 0;
  try {
    for await (const piece of response) {
      size += piece.length;
      if (size > LARGEST_IGNORED_BODY) return;
    }
  } catch {
    // The status has said it all.
  }
}
