import { calculatePKCECodeChallenge, generateRandomCodeVerifier, generateRandomState } from 'oauth4webapi';
import { CancelledError } from '../../errors';
import type { SignInUi } from '../sign-in';
import type { CodeGrant } from './configuration';
import { SignInRefusedError } from './errors';
import { formOf, type Provider } from './provider';
import { isLoopback, RedirectListener } from './redirect-listener';
import type { TokenSet } from './tokens';

/** The authorization code grant, with the loopback redirect of RFC 8252. */
export async function signInWithCode(grant: CodeGrant, provider: Provider, ui: SignInUi): Promise<TokenSet> {
  const { id, clientId, scope, parameters } = provider.configuration;
  const state = grant.state ?? generateRandomState();
  const verifier = grant.pkce && (grant.pkce.verifier ?? generateRandomCodeVerifier());
  const challenge = verifier && grant.pkce?.method === 'S256' ? await calculatePKCECodeChallenge(verifier) : verifier;

  const listener = new RedirectListener(id, state);
  let redirectUrl: string;
  let answer: URLSearchParams;
  try {
    const loopbackUrl = await listener.listen(grant.redirectUrl);
    redirectUrl = chooseRedirectUrl(loopbackUrl, await ui.reachableUrl(loopbackUrl));
    const query = formOf(
      {
        response_type: 'code',
        client_id: clientId,
        redirect_uri: redirectUrl,
        scope,
        code_challenge: challenge,
        code_challenge_method: grant.pkce?.method,
      },
      parameters.auth,
    );
    query.set('state', state);
    if (provider.signal.aborted) throw new CancelledError();
    const arrival = listener.answer(provider.signal);
    // A host may not report back until the user has dealt with its own question about the link.
    answer = await Promise.race([arrival, ui.openBrowser(withQuery(grant.authUrl, query)).then(() => arrival)]);
  } finally {
    listener.close();
  }
  const code = answer.get('code');
  if (!code) {
    const details = [answer.get('error_description'), answer.get('error_uri')];
    throw new SignInRefusedError(id, answer.get('error') ?? 'The redirect holds no code.', details);
  }
  return provider.requestTokens('authorization_code', { code, redirect_uri: redirectUrl, code_verifier: verifier });
}

/** Providers compare the redirect URL letter by letter, so it stays as configured wherever that reaches the listener. */
function chooseRedirectUrl(loopbackUrl: string, reachableUrl: string): string {
  const [local, reachable] = [new URL(loopbackUrl), new URL(reachableUrl)];
  const isSame = isLoopback(reachable) && reachable.port === local.port && reachable.pathname === local.pathname;
  return isSame ? loopbackUrl : reachableUrl;
}

function withQuery(address: string, query: URLSearchParams): string {
  const url = new URL(address);
  for (const name of query.keys()) url.searchParams.delete(name);
  for (const [name, value] of query) url.searchParams.append(name, value);
  url.search = url.search.replaceAll('+', '%20');
  return url.href;
}
