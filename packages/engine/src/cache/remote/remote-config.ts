import { resolve } from 'node:path';
import { BuildError, type Settings } from '@treadle/core';
import type { Environment } from '../../model/command.ts';

type RemoteSettings = NonNullable<NonNullable<Settings['buildCache']>['remote']>;

/** The settings of the remote cache, with the environment laid over them. */
export interface RemoteConfig {
  /** It ends in a slash, and holds no login. */
  readonly url: URL;
  readonly push: boolean;
  readonly allowInsecureProtocol: boolean;
  readonly timeoutSeconds: number;
  readonly caFile: string | undefined;
  readonly authorization: string | undefined;
  readonly signingKey: string | undefined;
}

const PREFIX = 'TREADLE_CACHE_';
const DEFAULT_TIMEOUT_SECONDS = 10;
export const URL_EXAMPLE = "an HTTP or HTTPS URL, such as 'https://cache.example.com/cache/'";

/** Returns `undefined` if there is no remote cache. No error shows a value, since any of them may be a secret. */
export function readRemoteConfig(
  settings: RemoteSettings | undefined,
  environment: Environment,
  rootDirectory: string,
): RemoteConfig | undefined {
  // CI gives a secret that a job may not see as empty text.
  const variable = (name: string): string | undefined => environment[PREFIX + name]?.trim() || undefined;
  const flag = (name: string): boolean | undefined => {
    const text = variable(name)?.toLowerCase();
    if (text && !/^(true|1|false|0)$/.test(text)) throw badConfig(`${PREFIX}${name} must be 'true' or 'false'.`);
    return text === undefined ? undefined : text === 'true' || text === '1';
  };

  const address = variable('URL') ?? settings?.url;
  if (!address || address === 'off') return undefined;
  const url = parseHttpUrl(address);
  if (!url) throw badConfig(`${PREFIX}URL must be 'off' or ${URL_EXAMPLE}.`);
  const loginInUrl = basicLoginIn(url);
  Object.assign(url, { username: '', password: '', hash: '', pathname: url.pathname.replace(/\/?$/, '/') });

  const allowInsecureProtocol = flag('ALLOW_INSECURE_PROTOCOL') ?? settings?.allowInsecureProtocol ?? false;
  if (isInsecure(url) && !allowInsecureProtocol) {
    throw badConfig(
      `The remote build cache at ${url.origin} uses plain HTTP, so others on the network could read or replace its entries.`,
      `Use HTTPS, or else set buildCache.remote.allowInsecureProtocol or ${PREFIX}ALLOW_INSECURE_PROTOCOL to true.`,
    );
  }
  const timeoutSeconds = Number(variable('TIMEOUT_SECONDS') ?? settings?.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS);
  if (!isTimeout(timeoutSeconds)) throw badConfig(`${PREFIX}TIMEOUT_SECONDS must be a number above 0.`);

  const [token, password, caFile] = [variable('TOKEN'), variable('PASSWORD'), variable('CA_FILE') ?? settings?.caFile];
  if (token && password) throw badConfig(`Both ${PREFIX}TOKEN and ${PREFIX}PASSWORD are set.`, 'Unset one of them.');
  const login = password ? basicLogin(variable('USERNAME') ?? '', password) : loginInUrl;
  return {
    url,
    push: flag('PUSH') ?? settings?.push ?? false,
    allowInsecureProtocol,
    timeoutSeconds,
    caFile: caFile && resolve(rootDirectory, caFile),
    authorization: token ? `Bearer ${token}` : login,
    signingKey: variable('SIGNING_KEY'),
  };
}

/** The values that no entry may hold in a task's warnings. */
export function secretsIn(environment: Environment): string[] {
  return ['TOKEN', 'PASSWORD', 'SIGNING_KEY'].flatMap((name) => environment[PREFIX + name]?.trim() || []);
}

export function parseHttpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

export function isTimeout(value: unknown): boolean {
  return typeof value === 'number' && Number.isFinite(value) && value > 0;
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

export function isInsecure(url: URL): boolean {
  return url.protocol === 'http:' && !isLoopback(url);
}

/** The value of an `Authorization` header for the `user:password@` of a URL. */
export function basicLoginIn({ username, password }: URL): string | undefined {
  const { unescape: decode } = process.getBuiltinModule('node:querystring');
  return username || password ? basicLogin(decode(username), decode(password)) : undefined;
}

function basicLogin(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

function badConfig(message: string, hint?: string): BuildError {
  return new BuildError({ code: 'bad-remote-cache', message, hint });
}
