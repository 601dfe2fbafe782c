import net from 'node:net';
import { InputError } from '../errors';
import { type Address, basicAuthorization, type Endpoint, endpointOf, isLocalName, percentDecoded } from './address';
import type { ProxySettings } from './exchange';

export interface Proxy extends Endpoint {
  readonly kind: 'http' | 'https' | 'socks';
  /** Without credentials. */
  readonly url: string;
  readonly user: string;
  readonly password: string;
  /** The value of Proxy-Authorization. */
  readonly authorization: string | undefined;
}

const SCHEMES: Readonly<Record<string, { kind: Proxy['kind']; port: number }>> = {
  'http:': { kind: 'http', port: 80 },
  'https:': { kind: 'https', port: 443 },
  'socks:': { kind: 'socks', port: 1080 },
  'socks5:': { kind: 'socks', port: 1080 },
  'socks5h:': { kind: 'socks', port: 1080 },
};

export function proxyFor(address: Address, settings: ProxySettings | undefined): Proxy | undefined {
  if (!settings) return undefined;
  if (settings.forcedUrl) return parseProxy(settings.forcedUrl);
  if (isLoopback(address.host)) return undefined;
  const variable = (name: string): string | undefined =>
    settings.variables[name] || settings.variables[name.toUpperCase()];
  const url = settings.url || variable(address.secure ? 'https_proxy' : 'http_proxy') || variable('all_proxy');
  if (!url) return undefined;
  const bypass = [...settings.bypass, variable('no_proxy') ?? ''].flatMap((list) => list.toLowerCase().split(/[\s,]+/));
  return bypass.some((entry) => entry && isCoveredBy(entry, address)) ? undefined : parseProxy(url);
}

function parseProxy(text: string): Proxy {
  const written = text.includes('://') ? text.trim() : `http://${text.trim()}`;
  const url = URL.canParse(written) ? new URL(written) : undefined;
  const scheme = url && SCHEMES[url.protocol];
  if (!url?.hostname || !scheme) {
    const shown = written.replace(/\/\/.*@/, '//');
    throw new InputError(`The proxy ${shown} is not a valid http://, https:// or socks5:// URL.`);
  }
  const endpoint = endpointOf(url, scheme.port);
  const [user, password] = [percentDecoded(url.username), percentDecoded(url.password)];
  const authorization = user || password ? basicAuthorization(`${user}:${password}`) : undefined;
  return { ...endpoint, kind: scheme.kind, url: `${url.protocol}//${endpoint.label}`, user, password, authorization };
}

function isLoopback(host: string): boolean {
  return /^(127(\.\d+){3}|0\.0\.0\.0|::1?|::ffff:7f\w\w:\w+)$/.test(host) || isLocalName(host);
}

/** An entry is `*`, an address, a network in CIDR form, or a domain with all below it; any but a network may add a port. */
function isCoveredBy(entry: string, { host, port }: Endpoint): boolean {
  const [, name = entry, onlyPort] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (onlyPort !== undefined && Number(onlyPort) !== port) return false;
  if (name === '*') return true;
  if (net.isIP(host)) return isInNetwork(name, host);
  const domain = name.replace(/^\*?\.?|\.$/g, '');
  return `.${host.replace(/\.$/, '')}`.endsWith(`.${domain}`);
}

function isInNetwork(network: string, address: string): boolean {
  const [first = '', prefix] = network.split('/');
  if (net.isIP(first) !== net.isIP(address)) return false;
  const [family, bits] = net.isIPv4(address) ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  if (prefix !== undefined && !(/^\d+$/.test(prefix) && Number(prefix) <= bits)) return false;
  const list = new net.BlockList();
  list.addSubnet(first, Number(prefix ?? bits), family);
  return list.check(address, family);
}
