import type { Environment } from '../../model/command.ts';
import { isLoopback, parseHttpUrl } from './remote-config.ts';

/** The proxy that `https_proxy` or `http_proxy` names for a URL, unless `no_proxy` exempts it. */
export function proxyFor(url: URL, environment: Environment): URL | undefined {
  const variable = (name: string): string => (environment[name] || environment[name.toUpperCase()] || '').trim();
  const name = `${url.protocol.slice(0, -1)}_proxy`;
  const address = variable(name);
  const exemptions = variable('no_proxy')
    .toLowerCase()
    .split(/[,\s]+/);
  if (!address || isLoopback(url) || exemptions.some((entry) => exempts(entry, url))) return undefined;
  const proxy = parseHttpUrl(address.includes('://') ? address : `http://${address}`);
  // The value may hold a password, so it is not shown.
  if (!proxy) throw new Error(`${name.toUpperCase()} is not an HTTP or HTTPS URL`);
  return proxy;
}

export function portOf({ port, protocol }: URL): string {
  return port || (protocol === 'https:' ? '443' : '80');
}

function exempts(entry: string, url: URL): boolean {
  const domain = entry.replace(/^\*?\./, '');
  const names = [url.hostname, `${url.hostname}:${portOf(url)}`];
  return entry === '*' || (domain !== '' && names.some((name) => `.${name}`.endsWith(`.${domain}`)));
}
