import type { Auth, Leftover, OAuthClient, OAuthGrant } from '../model';
import { bearer, oauthSettings, orVariable, unlessBlank, unsupportedAuth, unsupportedGrant } from './auth';
import { type DataRecord, recordOf, recordsOf, textOf } from './data';
import { postmanText, type TextReader } from './dynamic-variables';

const GRANTS = new Map<string, OAuthGrant>([
  ['authorization_code', 'Authorization Code'],
  ['authorization_code_with_pkce', 'Authorization Code'],
  ['client_credentials', 'Client Credentials'],
  ['password_credentials', 'Password'],
]);

/** The auth that applies to an item: its own, else the inherited one. */
export function readPostmanAuth(data: unknown, inherited: Auth | undefined, leftovers: Leftover[]): Auth | undefined {
  const type = textOf(recordOf(data).type);
  if (type === '' || type === 'inherit') return inherited;
  const text = postmanText(leftovers);
  const values = valuesOf(recordOf(data)[type]);
  switch (type) {
    case 'noauth':
      return undefined;
    case 'basic':
    case 'digest':
      return {
        kind: type === 'basic' ? 'Basic' : 'Digest',
        user: text(values.username),
        password: text(values.password),
      };
    case 'bearer':
      return unlessBlank(bearer(text(values.token)), leftovers);
    case 'apikey': {
      const place = values.in === 'query' ? 'query' : 'header';
      const name = text(values.key || 'X-API-Key');
      return unlessBlank({ kind: 'token', place, name, scheme: [], token: text(values.value) }, leftovers);
    }
    case 'awsv4':
      if (values.addAuthDataToQuery === true) leftovers.push({ summary: 'The AWS signature goes in a header.' });
      return {
        kind: 'AWS',
        accessKey: orVariable(text(values.accessKey), 'awsAccessKey'),
        secretKey: orVariable(text(values.secretKey), 'awsSecretKey'),
        sessionToken: text(values.sessionToken),
        region: text(values.region || 'us-east-1'),
        service: text(values.service || 'execute-api'),
      };
    case 'oauth2': {
      const token = oauthClient(values, text, leftovers) ?? orVariable(text(values.accessToken), 'accessToken');
      if (values.addTokenTo !== 'queryParams') return bearer(token, text(values.headerPrefix ?? 'Bearer'));
      return { kind: 'token', place: 'query', name: ['access_token'], scheme: [], token };
    }
    default:
      leftovers.push(unsupportedAuth(type));
      return undefined;
  }
}

/** Version 2.0 has an object, version 2.1 a list of keys and values. */
function valuesOf(data: unknown): DataRecord {
  if (!Array.isArray(data)) return recordOf(data);
  return Object.fromEntries(recordsOf(data).map(({ key, value }) => [textOf(key), value]));
}

function oauthClient(values: DataRecord, text: TextReader, leftovers: Leftover[]): OAuthClient | undefined {
  const grantType = textOf(values.grant_type) || 'authorization_code';
  const grant = GRANTS.get(grantType);
  if (!grant) leftovers.push(unsupportedGrant(grantType));
  if (!grant || !values.accessTokenUrl) return undefined;
  const extra = [...recordsOf(values.authRequestParams), ...recordsOf(values.tokenRequestParams)];
  const named = ['audience', 'resource'].flatMap((name) =>
    [typeof values[name] === 'string' ? values[name] : Object.values(recordOf(values[name]))]
      .flat()
      .map((value) => [name, text(value)] as const),
  );
  return {
    name: textOf(values.tokenName),
    grant,
    settings: oauthSettings(
      grant,
      { ...values, tokenUrl: values.accessTokenUrl, redirectUrl: values.redirect_uri },
      text,
      leftovers,
    ),
    credentialsInBody: values.client_authentication === 'body',
    pkce: grantType === 'authorization_code_with_pkce',
    parameters: [
      ...named,
      ...extra.filter((row) => row.enabled !== false).map((row) => [textOf(row.key), text(row.value)] as const),
    ],
  };
}
