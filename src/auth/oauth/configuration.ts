import type { Header } from '../../headers';
import { isRecord } from '../../prepare/settings';
import { OAuthConfigurationError } from './errors';

/** The custom parameters or headers for each of the two kinds of request. */
interface Extras {
  readonly auth: readonly Header[];
  readonly token: readonly Header[];
}

export interface CodeGrant {
  readonly type: 'code';
  readonly authUrl: string;
  readonly redirectUrl?: string;
  readonly state?: string;
  readonly pkce?: { readonly method: 'S256' | 'plain'; readonly verifier?: string };
}

export interface DeviceGrant {
  readonly type: 'device';
  readonly deviceUrl: string;
  readonly openCompleteUri: boolean;
  readonly pollAfterBrowser: boolean;
}

export type Grant =
  | { readonly type: 'client' }
  | { readonly type: 'password'; readonly username: string; readonly password: string }
  | CodeGrant
  | DeviceGrant;

export interface OAuthConfiguration {
  readonly type: 'oauth2';
  readonly id: string;
  readonly grant: Grant;
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret?: string;
  readonly clientCredentials: 'basic' | 'in body' | 'none';
  readonly scope?: string;
  readonly parameters: Extras;
  readonly headers: Extras;
  readonly useIdToken: boolean;
  readonly acquireAutomatically: boolean;
}

export interface MockConfiguration {
  readonly type: 'mock';
  readonly token: (kind: 'access' | 'id') => string;
}

/** Checks one entry of JetBrains' `Security.Auth`. */
export function readConfiguration(id: string, entry: Record<string, unknown>): OAuthConfiguration | MockConfiguration {
  const fields = new Fields(id, entry);
  const useIdToken = fields.flag('Use ID Token') ?? false;
  if (fields.choice('Type', ['OAuth2', 'Mock']) === 'Mock') {
    return { type: 'mock', token: (kind) => fields.required(kind === 'id' || useIdToken ? 'ID Token' : 'Token') };
  }
  return {
    type: 'oauth2',
    id,
    grant: readGrant(fields),
    tokenUrl: fields.url('Token URL'),
    clientId: fields.required('Client ID'),
    clientSecret: fields.text('Client Secret'),
    clientCredentials: fields.choice('Client Credentials', ['basic', 'in body', 'none']) ?? 'basic',
    scope: fields.text('Scope'),
    parameters: readExtras(fields, 'Custom Request Parameters'),
    headers: readExtras(fields, 'Custom Headers'),
    useIdToken,
    acquireAutomatically: fields.flag('Acquire Automatically') ?? true,
  };
}

export function isWebUrl(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

function readGrant(fields: Fields): Grant {
  const types = ['Authorization Code', 'Client Credentials', 'Device Authorization', 'Password'] as const;
  if (sameWords(fields.required('Grant Type'), 'Implicit')) {
    throw fields.error('the Implicit grant is not supported. Use "Authorization Code" with "PKCE": true.');
  }
  switch (fields.choice('Grant Type', types)) {
    case 'Authorization Code':
      return {
        type: 'code',
        authUrl: fields.url('Auth URL'),
        redirectUrl: fields.text('Redirect URL'),
        state: fields.text('State'),
        pkce: readPkce(fields),
      };
    case 'Device Authorization':
      return {
        type: 'device',
        deviceUrl: fields.url('Device Auth URL'),
        openCompleteUri: fields.flag('Open Complete URI') ?? false,
        pollAfterBrowser: fields.flag('Start Polling After Browser') ?? false,
      };
    case 'Password':
      return { type: 'password', username: fields.required('Username'), password: fields.required('Password') };
    default:
      return { type: 'client' };
  }
}

function readPkce(fields: Fields): CodeGrant['pkce'] {
  const details = fields.nested(fields.get('PKCE'));
  // On by default: some providers require it, and the others must ignore it.
  if (!details) return fields.flag('PKCE') === false ? undefined : { method: 'S256' };
  const method = details.choice('Code Challenge Method', ['SHA-256', 'S256', 'Plain']);
  return { method: method === 'Plain' ? 'plain' : 'S256', verifier: details.text('Code Verifier') };
}

function readExtras(fields: Fields, key: string): Extras {
  const entries = fields.get(key) ?? {};
  if (!isRecord(entries)) throw fields.error(`"${key}" must be an object.`);
  const extras = { auth: [] as Header[], token: [] as Header[] };
  for (const [name, entry] of Object.entries(entries)) {
    const details = fields.nested(entry);
    const use = details?.choice('Use', ['Everywhere', 'In Auth Request', 'In Token Request']);
    for (const item of [details ? details.get('Value') : entry].flat()) {
      const value = textOf(item);
      if (value === undefined) throw fields.error(`"${name}" in "${key}" must be text or a list of texts.`);
      if (use !== 'In Token Request') extras.auth.push({ name, value });
      if (use !== 'In Auth Request') extras.token.push({ name, value });
    }
  }
  return extras;
}

/** Reads keys and choices whatever their case and spacing, so that `clientId` and `client_credentials` work too. */
class Fields {
  constructor(
    private readonly id: string,
    private readonly entry: Record<string, unknown>,
  ) {}

  get(key: string): unknown {
    return Object.entries(this.entry).find(([name]) => sameWords(name, key))?.[1] ?? undefined;
  }

  nested(value: unknown): Fields | undefined {
    return isRecord(value) ? new Fields(this.id, value) : undefined;
  }

  text(key: string): string | undefined {
    const text = textOf(this.get(key) ?? '');
    if (text === undefined) throw this.error(`"${key}" must be text.`);
    return text || undefined;
  }

  required(key: string): string {
    const text = this.text(key);
    if (text === undefined) throw this.error(`"${key}" is missing or empty.`);
    return text;
  }

  url(key: string): string {
    const text = this.required(key).trim();
    if (!isWebUrl(text)) throw this.error(`"${key}" must be an http or https URL, not "${text}".`);
    return text;
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const choice = choices.find((candidate) => sameWords(candidate, text));
    if (choice === undefined) throw this.error(`"${key}" is "${text}", but must be one of: ${choices.join(', ')}.`);
    return choice;
  }

  flag(key: string): boolean | undefined {
    const choice = this.choice(key, ['true', 'false']);
    return choice && choice === 'true';
  }

  error(problem: string): OAuthConfigurationError {
    return new OAuthConfigurationError(this.id, problem);
  }
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? `${value}` : undefined;
}

function sameWords(first: string, second: string): boolean {
  const letters = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  return letters(first) === letters(second);
}
