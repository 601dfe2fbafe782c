import path from 'node:path';
import { InputError, located } from '../errors';
import { directiveMistake, findDirective, parseRetries, parseTimeout } from '../syntax/directives';
import { detachedToken } from '../syntax/placeholders';
import type { RequestNode } from '../syntax/tree';
import { textOfJson } from './environment/entries';
import { portablePath } from './file-access';
import type { CertificateSetting } from './settings';
import type { Scope } from './variables/scope';

/** How a request travels, from its directives, the environment and the settings. Paths are absolute. */
export interface Connection {
  readonly followRedirects: boolean;
  readonly usesCookies: boolean;
  readonly connectTimeoutMs: number;
  readonly idleTimeoutMs: number;
  readonly retries: number;
  readonly tls: {
    readonly verify: boolean;
    readonly caFiles: readonly string[];
    readonly clientCertificates: Readonly<Record<string, CertificateSetting>>;
    readonly trustedCertificates: Readonly<Record<string, string>>;
  };
  readonly usesProxy: boolean;
  readonly forcedProxy: string | undefined;
}

export interface ConnectionOverrides {
  readonly idleTimeoutMs?: number;
  readonly insecure?: boolean;
}

const PASSPHRASE_SECRET = 'CERTIFICATE_PASSPHRASE';

/** The parsed value of a directive, after its placeholders are substituted. */
export function directiveValue<T>(
  node: Pick<RequestNode, 'directives'>,
  key: string,
  parse: (text: string) => T | undefined,
  scope: Scope,
): Promise<T | undefined> | undefined {
  const directive = findDirective(node, key);
  if (!directive) return undefined;
  return scope.text(directive.value).then((text) => {
    const value = parse(text.trim());
    if (value !== undefined || scope.context.isLenient) return value;
    const location = scope.context.shared.file.locate(directive.start);
    throw new InputError(directiveMistake(directive.name.text, key), { location });
  });
}

const usualConnections = new WeakMap<object, { overrides: ConnectionOverrides; connection: Promise<Connection> }>();

/** The requests of a file that have no directives all travel alike, unless a certificate is named by variables. */
export function resolveConnection(
  node: Pick<RequestNode, 'directives'>,
  url: string,
  scope: Scope,
  overrides: ConnectionOverrides,
): Promise<Connection> {
  const { shared } = scope.context;
  if (node.directives.length > 0 || shared.environment.get('SSLConfiguration.clientCertificate'))
    return connectionOf(node, url, scope, overrides);
  const usual = usualConnections.get(shared);
  if (usual?.overrides === overrides) return usual.connection;
  const connection = connectionOf(node, url, scope, overrides);
  usualConnections.set(shared, { overrides, connection });
  return connection;
}

async function connectionOf(
  node: Pick<RequestNode, 'directives'>,
  url: string,
  scope: Scope,
  overrides: ConnectionOverrides,
): Promise<Connection> {
  const { environment, access, secrets } = scope.context.shared;
  const { settings, root } = access.workspace;
  const has = (key: string): boolean => findDirective(node, key) !== undefined;
  const absolute = (file: string): string => path.resolve(root ?? '', portablePath(file));
  const certificates: Record<string, CertificateSetting> = {};
  for (const [host, { cert, key, pfx, passphrase }] of has('noclientcert')
    ? []
    : Object.entries(settings.certificates)) {
    certificates[host] = {
      cert: cert && absolute(cert),
      key: key && absolute(key),
      pfx: pfx && absolute(pfx),
      passphrase,
    };
    if (passphrase) secrets.add(passphrase);
  }
  if (
    environment.get('SSLConfiguration.clientCertificate') &&
    !has('noclientcert') &&
    /^(?:https|wss):/.test(url) &&
    URL.canParse(url)
  ) {
    const { hostname, port } = new URL(url);
    certificates[`${hostname}:${port || 443}`] = await environmentCertificate(scope);
  }
  const isUnverified = textOfJson(environment.get('SSLConfiguration.verifyHostCertificate')?.json ?? '') === 'false';
  return {
    followRedirects: settings.followRedirects && !has('noredirect'),
    usesCookies: settings.rememberCookies && !has('nocookiejar'),
    connectTimeoutMs:
      (await directiveValue(node, 'connectiontimeout', parseTimeout, scope)) ?? settings.connectTimeoutMs,
    idleTimeoutMs:
      (await directiveValue(node, 'timeout', parseTimeout, scope)) ?? overrides.idleTimeoutMs ?? settings.idleTimeoutMs,
    retries: (await directiveValue(node, 'retry', parseRetries, scope)) ?? 0,
    tls: {
      verify: !(overrides.insecure || isUnverified || has('norejectunauthorized')),
      caFiles: settings.caFiles.map(absolute),
      clientCertificates: certificates,
      trustedCertificates: settings.trustedCertificates,
    },
    usesProxy: !has('noproxy'),
    forcedProxy: await directiveValue(node, 'proxy', (text) => text || undefined, scope),
  };
}

/** JetBrains' `SSLConfiguration`. Its paths start at the environment file that holds them. */
async function environmentCertificate(scope: Scope): Promise<CertificateSetting> {
  const { environment, access, file } = scope.context.shared;
  const pathOf = async (key: string): Promise<string | undefined> => {
    const entry = environment.get(`SSLConfiguration.${key}.path`) ?? environment.get(`SSLConfiguration.${key}`);
    if (!entry) return undefined;
    const source = scope.sourceAt(entry.location, entry.name);
    try {
      const written = await scope.text(detachedToken(textOfJson(entry.json)), source);
      return (await access.find(written, entry.location?.file ?? file.file)).file;
    } catch (error) {
      throw located(error, source.locate(0));
    }
  };
  const cert = await pathOf('clientCertificate');
  const needsPassphrase = environment.get('SSLConfiguration.hasCertificatePassphrase')?.json === 'true';
  const passphrase = needsPassphrase
    ? await scope.text(detachedToken(`{{$secret ${PASSPHRASE_SECRET}}}`), scope.sourceAt(undefined, PASSPHRASE_SECRET))
    : undefined;
  return /\.(?:pfx|p12)$/i.test(cert ?? '')
    ? { pfx: cert, passphrase }
    : { cert, key: (await pathOf('clientCertificateKey')) ?? cert, passphrase };
}
