import { encodedField } from '../fields';
import type { Auth, Field, Leftover, OAuthClient, OAuthGrant, Variable } from '../model';
import { type Template, variable, variableName } from '../template';
import { bearer, unsupportedAuth } from './auth';
import { type DataRecord, listOf, recordOf, recordsOf, textOf } from './data';
import type { OpenApiDocument } from './openapi-document';

/** OpenAPI 3's name, Swagger 2's name and ours, with the flows that need no browser first. */
const FLOWS: readonly (readonly [string, string, OAuthGrant])[] = [
  ['clientCredentials', 'application', 'Client Credentials'],
  ['authorizationCode', 'accessCode', 'Authorization Code'],
  ['password', 'password', 'Password'],
  ['deviceAuthorization', '', 'Device Authorization'],
];

export interface Credentials {
  auth?: Auth;
  readonly headers: Field[];
  readonly query: Field[];
}

/** Turns security requirements into credentials whose values the user fills in once. */
export class OpenApiSecurity {
  /** Whether an OAuth URL is relative, and so needs the variable `serverOrigin`. */
  needsOrigin = false;
  private readonly blanks = new Map<string, Variable>();
  private readonly schemes: DataRecord;

  constructor(private readonly document: OpenApiDocument) {
    this.schemes = recordOf(recordOf(document.root.components).securitySchemes ?? document.root.securityDefinitions);
  }

  get variables(): Variable[] {
    return [...this.blanks.values()];
  }

  /** The names that a scheme without a suffix may give its variable. */
  get names(): string[] {
    return Object.keys(this.schemes).map(variableName);
  }

  credentialsOf(operation: DataRecord, leftovers: Leftover[]): Credentials {
    const credentials: Credentials = { headers: [], query: [] };
    const choices = recordsOf(operation.security ?? this.document.root.security);
    for (const [name, scopes] of Object.entries(choices[0] ?? {})) {
      const scheme = this.document.resolve(this.schemes[name], leftovers);
      const key = [textOf(scheme.name)];
      if (scheme.type !== 'apiKey') credentials.auth = this.authOf(name, scheme, listOf(scopes).map(textOf), leftovers);
      else if (scheme.in === 'query') credentials.query.push(encodedField(key, this.blank(name)));
      else if (scheme.in === 'cookie')
        credentials.headers.push({ name: ['Cookie'], value: [...key, '=', ...this.blank(name)] });
      else credentials.headers.push({ name: key, value: this.blank(name) });
    }
    return credentials;
  }

  private authOf(name: string, scheme: DataRecord, scopes: string[], leftovers: Leftover[]): Auth | undefined {
    const type = textOf(scheme.type === 'http' ? scheme.scheme : scheme.type).toLowerCase();
    if (type === 'basic' || type === 'digest') {
      const kind = type === 'basic' ? 'Basic' : 'Digest';
      return { kind, user: this.blank(`${name}_user`), password: this.blank(`${name}_password`) };
    }
    if (type === 'bearer' || type === 'openidconnect') return bearer(this.blank(name));
    if (type === 'oauth2') return bearer(this.oauthClient(name, scheme, scopes) ?? this.blank(name));
    leftovers.push(unsupportedAuth(type || name));
    return undefined;
  }

  private oauthClient(name: string, scheme: DataRecord, scopes: string[]): OAuthClient | undefined {
    for (const [key, swaggerKey, grant] of FLOWS) {
      const flow = scheme.flow === swaggerKey ? scheme : recordOf(recordOf(scheme.flows)[key]);
      if (!flow.tokenUrl) continue;
      const settings = {
        'Token URL': this.urlOf(flow.tokenUrl),
        'Auth URL': this.urlOf(flow.authorizationUrl),
        'Device Auth URL': this.urlOf(flow.deviceAuthorizationUrl),
        'Client ID': this.blank(`${name}_clientId`),
        'Client Secret': this.blank(`${name}_clientSecret`),
        Scope: [scopes.join(' ')],
        ...(grant === 'Password' && { Username: this.blank(`${name}_user`), Password: this.blank(`${name}_password`) }),
      };
      return { name, grant, settings, pkce: grant === 'Authorization Code' };
    }
    return undefined;
  }

  private urlOf(url: unknown): Template {
    if (!textOf(url).startsWith('/')) return [textOf(url)];
    this.needsOrigin = true;
    return [...variable('serverOrigin'), textOf(url)];
  }

  private blank(name: string): Template {
    this.blanks.set(name, { name, value: [], secret: true });
    return variable(name);
  }
}
