/** The value that the user gave a setting such as `reqline.timeout`; `undefined` where it has only its default. */
export type SettingReader = (key: string) => unknown;

export interface CertificateSetting {
  readonly cert?: string;
  readonly key?: string;
  readonly pfx?: string;
  readonly passphrase?: string;
}

export type FormEncoding = 'automatic' | 'always' | 'never';

export interface Settings {
  readonly environments: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly defaultHeaders: Readonly<Record<string, string>>;
  readonly followRedirects: boolean;
  readonly rememberCookies: boolean;
  readonly idleTimeoutMs: number;
  readonly connectTimeoutMs: number;
  readonly formEncoding: FormEncoding;
  readonly certificates: Readonly<Record<string, CertificateSetting>>;
  readonly caFiles: readonly string[];
  readonly trustedCertificates: Readonly<Record<string, string>>;
  readonly proxy: string | undefined;
  readonly proxyBypass: readonly string[];
}

const DEFAULT_CONNECT_TIMEOUT_SECONDS = 30;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reqline's settings over REST Client's, so that an existing set-up works as it is. */
export function readSettings(read: SettingReader): Settings {
  const record = (key: string): Record<string, unknown> => recordOf(read(key));
  const merged = (name: string): Record<string, unknown> => ({
    ...record(`rest-client.${name}`),
    ...record(`reqline.${name}`),
  });
  const flag = (...keys: string[]): boolean => keys.map(read).find((value) => typeof value === 'boolean') ?? true;
  const list = (key: string): string[] => [read(key)].flat().filter((item) => typeof item === 'string');
  const amount = (key: string, factor: number): number | undefined => {
    const value = read(key);
    return typeof value === 'number' && value >= 0 ? value * factor : undefined;
  };
  const theirs = record('rest-client.environmentVariables');
  const ours = record('reqline.environmentVariables');
  const strategy = read('rest-client.formParamEncodingStrategy');
  return {
    environments: mapValues({ ...theirs, ...ours }, (_, name) => ({
      ...recordOf(theirs[name]),
      ...recordOf(ours[name]),
    })),
    defaultHeaders: mapValues(merged('defaultHeaders'), String),
    followRedirects: flag('reqline.followRedirects', 'rest-client.followredirect'),
    rememberCookies: flag('reqline.rememberCookies', 'rest-client.rememberCookiesForSubsequentRequests'),
    idleTimeoutMs: amount('reqline.timeout', 1000) ?? amount('rest-client.timeoutinmilliseconds', 1) ?? 0,
    connectTimeoutMs: amount('reqline.connectionTimeout', 1000) ?? DEFAULT_CONNECT_TIMEOUT_SECONDS * 1000,
    formEncoding: strategy === 'always' || strategy === 'never' ? strategy : 'automatic',
    certificates: mapValues(merged('certificates'), (entry) => mapValues(recordOf(entry), String)),
    caFiles: list('reqline.caFiles'),
    trustedCertificates: mapValues(record('reqline.trustedCertificates'), String),
    proxy: list('http.proxy')[0] || undefined,
    proxyBypass: [...list('http.noProxy'), ...list('rest-client.excludeHostsForProxy')],
  };
}

function recordOf(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

function mapValues<T>(record: Record<string, unknown>, map: (value: unknown, key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}
