import type { Auth, Leftover, OAuthClient, OAuthGrant } from '../model';
import { bearer, oauthSettings, orVariable, unlessBlank, unsupportedAuth, unsupportedGrant } from './auth';
import { type DataRecord, recordOf, textOf } from './data';
import { type TextReader, thunderText } from './dynamic-variables';

const GRANTS = new Map<string, OAuthGrant>([
  ['authorization_code', 'Authorization Code'],
  ['client_credentials', 'Client Credentials'],
  ['password', 'Password'],
]);

/** The auth that applies to an item: its own, else the inherited one. */
export function readThunderAuth(
  auth: DataRecord,
  inherited: Auth | undefined,
  leftovers: Leftover[],
): Auth | undefined {
  const type = textOf(auth.type);
  if (type === '' || type === 'inherit') return inherited;
  const text = thunderText(leftovers);
  const values = recordOf(auth[type]);
  switch (type) {
    case 'none':
      return undefined;
    case 'basic':
      return { kind: 'Basic', user: text(values.username), password: text(values.password) };
    case 'bearer':
      return unlessBlank(bearer(text(auth.bearer), text(auth.bearerPrefix ?? 'Bearer')), leftovers);
    case 'aws':
      return {
        kind: 'AWS',
        accessKey: orVariable(text(values.accessKeyId), 'awsAccessKey'),
        secretKey: orVariable(text(values.secretKey ?? values.secretAccessKey), 'awsSecretKey'),
        sessionToken: text(values.sessionToken),
        region: text(values.region),
        service: text(values.service),
      };
    case 'oauth2': {
      const token = oauthClient(values, text, leftovers) ?? orVariable(text(values.accessToken), 'accessToken');
      return bearer(token, text(values.tokenPrefix ?? 'Bearer'));
    }
    default:
      leftovers.push(unsupportedAuth(type));
      return undefined;
  }
}

function oauthClient(values: DataRecord, text: TextReader, leftovers: Leftover[]): OAuthClient | undefined {
  const grantType = textOf(values.grantType) || 'authorization_code';
  const grant = GRANTS.get(grantType);
  if (!grant) leftovers.push(unsupportedGrant(grantType));
  if (!grant || !values.tokenUrl) return undefined;
  return {
    name: '',
    grant,
    settings: oauthSettings(grant, { ...values, redirectUrl: values.callbackUrl }, text, leftovers),
    credentialsInBody: /body/i.test(textOf(values.clientAuth)),
    pkce: values.pkce === true,
    parameters: ['audience', 'resource'].map((name) => [name, text(values[name])]),
  };
}
