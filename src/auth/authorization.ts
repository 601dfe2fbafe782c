import { InputError } from '../errors';

export class AuthorizationError extends InputError {
  override readonly name = 'AuthorizationError';
}

export interface Login {
  readonly user: string;
  readonly password: string;
}

export interface AwsKeys {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
  readonly region?: string;
  readonly service?: string;
}

/** What an `Authorization` value asks for. `literal` goes out as written; `refused` must not go out at all. */
export type Authorization =
  | ({ readonly scheme: 'basic' | 'digest' } & Login)
  | ({ readonly scheme: 'aws' } & AwsKeys)
  | { readonly scheme: 'literal' }
  | { readonly scheme: 'refused'; readonly reason: string };

const LITERAL: Authorization = { scheme: 'literal' };
const DIGEST_PARAMETER = /^(username\*?|realm|nonce|uri|response|algorithm|cnonce|opaque|qop|nc|userhash)\s*=/i;
const AWS_OPTION = /^(token|region|service):(.*)$/i;
const HTTPYAC_FLOW = /^(client(_credentials)?|(authorization_)?code|device(_code)?|password|implicit|hybrid)?(\s|$)/i;

export function parseAuthorization(value: string): Authorization {
  const [, scheme = '', rest = ''] = /^\s*(\S+)\s*(.*)$/s.exec(value) ?? [];
  switch (scheme.toLowerCase()) {
    case 'basic':
      return parseLogin('basic', rest);
    case 'digest':
      return DIGEST_PARAMETER.test(rest) ? LITERAL : parseLogin('digest', rest);
    case 'aws':
      return parseAwsKeys(rest);
    case 'cognito':
      return refused(
        'Authorization: COGNITO is not supported. Get the token with a request of its own, or configure the user ' +
          'pool under Security.Auth in http-client.env.json and write Bearer {{$auth.token("id")}}.',
      );
    case 'ntlm':
    case 'negotiate':
      return /[\s:]/.test(rest.trim())
        ? refused(`Signing in with ${scheme} and a password is not supported.`)
        : LITERAL;
    case 'oauth2':
    case 'openid':
      if (!HTTPYAC_FLOW.test(rest)) return LITERAL;
      return refused(
        `httpYac's "Authorization: ${scheme}" is not supported. Configure the provider under Security.Auth in ` +
          'http-client.env.json and write Bearer {{$auth.token("id")}}.',
      );
    default:
      return LITERAL;
  }
}

function refused(reason: string): Authorization {
  return { scheme: 'refused', reason };
}

function parseLogin(scheme: 'basic' | 'digest', text: string): Authorization {
  const separator = /:|[ \t]+/.exec(text);
  if (!separator) return LITERAL;
  const password = text.slice(separator.index + separator[0].length);
  if (separator[0] !== ':' && password === '') return LITERAL;
  return { scheme, user: text.slice(0, separator.index), password };
}

function parseAwsKeys(text: string): Authorization {
  const words = text.replace(/(\s(?:token|region|service):)\s+(?=[^\s:]+(?:\s|$))/gi, '$1').trim();
  const [accessKeyId = '', secretAccessKey, ...extras] = words.split(/\s+/);
  // One word is `id:signature`, a finished Signature Version 2.
  if (secretAccessKey === undefined) return LITERAL;
  const options = extras.map((word) => AWS_OPTION.exec(word));
  if (AWS_OPTION.test(secretAccessKey) || options.includes(null)) {
    return refused('Write AWS credentials as: AWS accessKeyId secretAccessKey [token:…] [region:…] [service:…]');
  }
  const option = (name: string): string | undefined =>
    options.find((match) => match?.[1]?.toLowerCase() === name)?.[2] || undefined;
  return {
    scheme: 'aws',
    accessKeyId,
    secretAccessKey,
    sessionToken: option('token'),
    region: option('region'),
    service: option('service'),
  };
}
