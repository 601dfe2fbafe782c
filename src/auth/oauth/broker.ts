import { createHash } from 'node:crypto';
import { CancelledError } from '../../errors';
import type { Secrets } from '../../prepare/secrets';
import type { SendOptions } from '../../transport/exchange';
import type { Transport } from '../../transport/transport';
import { SecretTable } from '../secret-table';
import { SharedWork } from '../shared-work';
import type { SecretStore, SignInUi } from '../sign-in';
import { signInWithCode } from './code-grant';
import { type OAuthConfiguration, readConfiguration } from './configuration';
import { signInWithDevice } from './device-grant';
import { OAuthConfigurationError, SignInRefusedError } from './errors';
import { Provider } from './provider';
import { isFresh, isTokenSet, type TokenSet } from './tokens';

const STORE_KEY = 'reqline.oauthTokens';
const MOST_SIGN_INS = 100;

export interface TokenQuery {
  readonly id: string;
  readonly kind: 'access' | 'id';
  /** Names the workspace and the environment. Tokens are never shared between scopes. */
  readonly scope: string;
  /** `Security.Auth[id]`, with its placeholders substituted. */
  readonly configuration: Record<string, unknown>;
  readonly transport: Transport;
  readonly sendOptions: SendOptions;
  readonly secrets: Secrets;
}

/** Gives the value of `{{$auth.token("id")}}`: a stored token, else a refreshed one, else one from a new sign-in. */
export class TokenBroker {
  private readonly table: SecretTable<TokenSet>;
  private readonly work = new SharedWork<TokenSet>();

  constructor(
    store: SecretStore,
    private readonly ui: SignInUi,
  ) {
    this.table = new SecretTable(store, STORE_KEY, isTokenSet);
  }

  async token(query: TokenQuery): Promise<string> {
    const { secrets } = query;
    const configuration = readConfiguration(query.id, query.configuration);
    if (configuration.type === 'mock') {
      const token = configuration.token(query.kind);
      secrets.add(token);
      return token;
    }
    secrets.add(configuration.clientSecret ?? '');
    if (configuration.grant.type === 'password') secrets.add(configuration.grant.password);

    const kind = configuration.useIdToken ? 'id' : query.kind;
    const key = keyOf(query.scope, configuration);
    const tokens = await this.work.join(`${key} ${kind}`, query.sendOptions.signal, async (signal) => {
      // One sign-in serves both kinds, and a refresh token may be good for a single use.
      await this.work.settled(`${key} ${kind === 'id' ? 'access' : 'id'}`);
      const provider = new Provider(configuration, query.transport, { ...query.sendOptions, signal }, secrets);
      return this.obtain(key, kind, provider);
    });
    for (const value of [tokens.access?.value, tokens.id?.value, tokens.refresh]) secrets.add(value ?? '');
    const token = tokens[kind];
    if (token) return token.value;
    const problem = kind === 'id' ? 'no ID token. Add openid to "Scope".' : 'only an ID token. Set "Use ID Token".';
    throw new OAuthConfigurationError(query.id, `the provider gave ${problem}`);
  }

  /** Also ends the sign-ins that are under way, which would bring a token back. */
  clear(): Promise<void> {
    this.work.cancelAll();
    return this.table.clear();
  }

  private async obtain(key: string, kind: TokenQuery['kind'], provider: Provider): Promise<TokenSet> {
    const stored = (await this.table.read()).get(key);
    // Signing in once more would not bring a kind of token that this configuration has just failed to give.
    if (stored && isFresh(stored[kind] ?? stored.access ?? stored.id)) return stored;
    const refreshed = stored && (await refresh(stored, provider));
    if (refreshed) await this.keep(key, refreshed, provider.signal);
    if (refreshed && (isFresh(refreshed[kind]) || !refreshed[kind])) return refreshed;
    const tokens = await this.signIn(provider);
    await this.keep(key, tokens, provider.signal);
    return tokens;
  }

  private async signIn(provider: Provider): Promise<TokenSet> {
    const { id, grant, scope, acquireAutomatically } = provider.configuration;
    const declined = !acquireAutomatically && (await this.ui.allowSignIn?.(id)) === false;
    if (declined || provider.signal.aborted) throw new CancelledError();
    switch (grant.type) {
      case 'client':
        return provider.requestTokens('client_credentials', { scope });
      case 'password':
        return provider.requestTokens('password', { username: grant.username, password: grant.password, scope });
      case 'code':
        return signInWithCode(grant, provider, this.ui);
      case 'device':
        return signInWithDevice(grant, provider, this.ui);
    }
  }

  private async keep(key: string, tokens: TokenSet, signal: AbortSignal): Promise<void> {
    if (signal.aborted) throw new CancelledError();
    await this.table.update((entries) => {
      entries.delete(key);
      entries.set(key, tokens);
      for (const oldest of [...entries.keys()].slice(0, -MOST_SIGN_INS)) entries.delete(oldest);
    });
  }
}

/** `undefined` calls for a new sign-in. A provider that is merely unreachable does not cost the refresh token. */
async function refresh(stored: TokenSet, provider: Provider): Promise<TokenSet | undefined> {
  if (stored.refresh === undefined) return undefined;
  try {
    const tokens = await provider.requestTokens('refresh_token', { refresh_token: stored.refresh });
    return { access: tokens.access, id: tokens.id ?? stored.id, refresh: tokens.refresh ?? stored.refresh };
  } catch (error) {
    if (error instanceof SignInRefusedError) return undefined;
    throw error;
  }
}

/** Covers all that decides whose token it is and what it allows, so that no change meets an old token. */
function keyOf(scope: string, configuration: OAuthConfiguration): string {
  const incidental = ['state', 'verifier', 'useIdToken', 'acquireAutomatically', 'openCompleteUri', 'pollAfterBrowser'];
  const identity = JSON.stringify([scope, configuration], (name, value: unknown) =>
    incidental.includes(name) ? undefined : value,
  );
  return createHash('sha256').update(identity).digest('hex');
}
