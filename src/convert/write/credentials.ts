import { basicCredentials } from '../../basic-credentials';
import { encodedField, hasName, typedField } from '../fields';
import type { Auth, Environment, Field, ImportedRequest, OAuthClient } from '../model';
import { UniqueNames } from '../names';
import { displayText, isEmpty, joinTemplates, literalOf, type Template, trimTemplate, variableName } from '../template';
import type { Vault } from './vault';

const USER_WITH_SPACE = 'The user name holds a space, where Reqline ends it. For Basic, write the encoded token.';

export interface OAuthEntry {
  readonly id: string;
  readonly client: OAuthClient;
}

/** Writes auth in Reqline's syntax, with its secrets in the vault. */
export class Credentials {
  private readonly entries = new Map<string, OAuthEntry>();
  private readonly ids = new UniqueNames('-');
  /** One auth is often inherited by many requests. */
  private readonly written = new Map<Auth, { field: Field; cutsUser: boolean }>();
  /** The variables whose value holds a space. */
  private readonly spaced: ReadonlySet<string>;

  constructor(
    private readonly prefix: string,
    private readonly vault: Vault,
    environments: readonly Environment[],
  ) {
    const spaced = environments
      .flatMap(({ variables }) => variables)
      .filter(({ value }) => /\s/.test(literalOf(value) ?? ''));
    this.spaced = new Set(spaced.map(({ name }) => variableName(name)));
  }

  get oauthEntries(): OAuthEntry[] {
    return [...this.entries.values()];
  }

  /** As in the other clients, the auth replaces a header of the same name. */
  apply(request: ImportedRequest): ImportedRequest {
    const { auth } = request;
    if (!auth) return request;
    const { field, cutsUser } = this.written.get(auth) ?? { field: this.fieldOf(auth), cutsUser: this.cutsUser(auth) };
    this.written.set(auth, { field, cutsUser });
    if (auth.kind === 'token' && auth.place === 'query') return { ...request, query: [...request.query, field] };
    const name = displayText(field.name).toLowerCase();
    const others = request.headers.map((header) => (hasName(header, name) ? { ...header, disabled: true } : header));
    const leftovers = cutsUser ? [...request.leftovers, { summary: USER_WITH_SPACE }] : request.leftovers;
    return { ...request, headers: [field, ...others], leftovers };
  }

  private cutsUser(auth: Auth): boolean {
    if (!('user' in auth) || (auth.kind === 'Basic' && literalOf([...auth.user, ...auth.password]) !== undefined))
      return false;
    return auth.user.some((piece) =>
      typeof piece === 'string' ? /\s/.test(piece) : 'variable' in piece && this.spaced.has(piece.variable),
    );
  }

  private fieldOf(auth: Auth): Field {
    if (auth.kind !== 'token') return { name: ['Authorization'], value: this.authorization(auth) };
    const hint = isEmpty(auth.scheme) ? displayText(auth.name).toLowerCase() : 'token';
    if (auth.place === 'query') {
      if ('grant' in auth.token) return encodedField(auth.name, this.oauthToken(auth.token));
      const { name, value = [] } = typedField(auth.name, trimTemplate(auth.token), false);
      return { name, value: this.vault.keep(hint, value) };
    }
    const token = 'grant' in auth.token ? this.oauthToken(auth.token) : this.vault.keep(hint, trimTemplate(auth.token));
    return { name: auth.name, value: joinTemplates([trimTemplate(auth.scheme), token], ' ') };
  }

  private authorization(auth: Exclude<Auth, { kind: 'token' }>): Template {
    const { vault } = this;
    if (auth.kind === 'AWS') {
      const options = {
        token: vault.keep('awsSessionToken', auth.sessionToken),
        region: auth.region,
        service: auth.service,
      };
      const named = Object.entries(options).flatMap(([name, value]) =>
        isEmpty(value) ? [] : [[`${name}:`, ...value]],
      );
      const keys = [vault.keep('awsAccessKey', auth.accessKey), vault.keep('awsSecretKey', auth.secretKey)];
      return joinTemplates([['AWS'], ...keys, ...named], ' ');
    }
    const login = joinTemplates([auth.user, auth.password], ':');
    const literal = literalOf(login);
    // The readable form ends the user at the first space, and a header loses the space at its end.
    if (auth.kind === 'Basic' && literal !== undefined && /^[^:]*\s|\s$|\p{Cc}/u.test(literal)) {
      return ['Basic ', ...vault.keep('login', [basicCredentials(literal)])];
    }
    // With no password, the user name is an API key.
    const user = isEmpty(auth.password) ? vault.keep('user', auth.user) : auth.user;
    return [`${auth.kind} `, ...user, ':', ...vault.keep('password', auth.password)];
  }

  private oauthToken(client: OAuthClient): Template {
    const key = JSON.stringify(client);
    let entry = this.entries.get(key);
    if (!entry) {
      const { 'Client Secret': secret = [], Password: password = [] } = client.settings;
      const hidden = {
        'Client Secret': this.vault.keep('clientSecret', secret),
        Password: this.vault.keep('password', password),
      };
      const id = this.ids.take(variableName(`${this.prefix}-${client.name.slice(0, 40) || 'oauth'}`));
      entry = { id, client: { ...client, settings: { ...client.settings, ...hidden } } };
      this.entries.set(key, entry);
    }
    return [{ builtIn: `$auth.token("${entry.id}")` }];
  }
}
