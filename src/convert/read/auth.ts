import type { Auth, Leftover, OAuthClient, OAuthGrant } from '../model';
import { isEmpty, type Template, variable } from '../template';
import { type DataRecord, textOf } from './data';
import type { TextReader } from './dynamic-variables';

export function bearer(token: Template | OAuthClient, scheme: Template = ['Bearer']): Auth & { kind: 'token' } {
  return { kind: 'token', place: 'header', name: ['Authorization'], scheme, token };
}

/** A credential that was left out of the export becomes a variable to fill in. */
export function orVariable(value: Template, name: string): Template {
  return isEmpty(value) ? variable(name) : value;
}

/** With no token, the other clients send the request without credentials. */
export function unlessBlank(auth: Auth & { kind: 'token' }, leftovers: Leftover[]): Auth | undefined {
  if ('grant' in auth.token || !isEmpty(auth.token)) return auth;
  leftovers.push({ summary: 'Authentication with no token; no credentials are sent.' });
  return undefined;
}

export function unsupportedAuth(type: string): Leftover {
  return { summary: `Authentication of type "${type}" is not supported; no credentials are sent.` };
}

export function unsupportedGrant(grant: string): Leftover {
  return { summary: `The OAuth 2 grant "${grant}" is not supported; a fixed token is sent.` };
}

/** Clients keep the fields of every grant, so only those of the chosen one are taken. */
export function oauthSettings(
  grant: OAuthGrant,
  values: DataRecord,
  text: TextReader,
  leftovers: Leftover[],
): OAuthClient['settings'] {
  return {
    'Token URL': text(values.tokenUrl),
    'Client ID': orVariable(text(values.clientId), 'clientId'),
    'Client Secret': text(values.clientSecret),
    Scope: text(values.scope),
    ...(grant === 'Password' && { Username: text(values.username), Password: text(values.password) }),
    ...(grant === 'Authorization Code' && {
      'Auth URL': text(values.authUrl),
      'Redirect URL': loopbackRedirect(values.redirectUrl, text, leftovers),
    }),
  };
}

/** Another client's own callback page cannot hand a code to Reqline. */
function loopbackRedirect(url: unknown, text: TextReader, leftovers: Leftover[]): Template {
  if (/^(\{\{|http:\/\/(localhost|127\.0\.0\.1|\[::1\])([:/]|$))/.test(textOf(url))) return text(url);
  leftovers.push({
    summary: 'The OAuth 2 callback is not on this computer. Register one on localhost and set it as "Redirect URL".',
  });
  return [];
}
