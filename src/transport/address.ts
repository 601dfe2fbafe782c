import { basicCredentials } from '../basic-credentials';
import { InputError } from '../errors';
import { percentDecode } from '../percent-decode';

/** A place to connect to. */
export interface Endpoint {
  /** An IPv6 address has no brackets. */
  readonly host: string;
  readonly port: number;
  /** `host:port`, as messages and settings spell it. */
  readonly label: string;
}

/** The parts of a request's URL. */
export interface Address extends Endpoint {
  readonly secure: boolean;
  readonly origin: string;
  /** The value of the Host header. */
  readonly authority: string;
  /** Path and query, exactly as written. */
  readonly path: string;
  /** `user:password` from the URL. */
  readonly credentials: string | undefined;
}

const URL_PARTS = /^(https?:\/\/[^/\\?#]+)([/?][^#]*)?(?:#|$)/i;

/** `previous` saves the parsing if it has the same server, as the requests of one file mostly do. */
export function addressOf(url: string, previous?: Address): Address {
  const parts = URL_PARTS.exec(url);
  const base = parts?.[1] ?? '';
  const path = parts?.[2]?.startsWith('/') ? parts[2] : `/${parts?.[2] ?? ''}`;
  if (base === previous?.origin && previous.credentials === undefined) return { ...previous, path };
  let parsed;
  try {
    parsed = new URL(base);
  } catch {
    throw new InputError(`${url} is not a valid http or https URL.`);
  }
  const secure = parsed.protocol === 'https:';
  const { host, port, label } = endpointOf(parsed, secure ? 443 : 80);
  return {
    host,
    port,
    label,
    secure,
    origin: parsed.origin,
    authority: parsed.host,
    path,
    credentials:
      parsed.username || parsed.password
        ? `${percentDecoded(parsed.username)}:${percentDecoded(parsed.password)}`
        : undefined,
  };
}

export function endpointOf({ hostname, port }: URL, defaultPort: number): Endpoint {
  const number = port ? Number(port) : defaultPort;
  return {
    host: hostname.startsWith('[') ? hostname.slice(1, -1) : hostname,
    port: number,
    label: `${hostname}:${number}`,
  };
}

/** What stands between the method and the version on the request line. */
export function requestTarget(method: string, address: Address): string {
  if (method === 'CONNECT') return address.path === '/' ? address.label : address.path.slice(1);
  return method === 'OPTIONS' && address.path === '/*' ? '*' : address.path;
}

export function isLocalName(host: string): boolean {
  return /(^|\.)localhost\.?$/.test(host);
}

export function basicAuthorization(credentials: string): string {
  return `Basic ${basicCredentials(credentials)}`;
}

export function percentDecoded(text: string): string {
  return percentDecode(text).toString();
}
