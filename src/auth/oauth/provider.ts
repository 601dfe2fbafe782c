import * as oauth from 'oauth4webapi';
import { basicCredentials } from '../../basic-credentials';
import { version } from '../../../package.json';
import { transfer } from '../../transfer/transfer';
import { TransferError } from '../../errors';
import { type Header, withoutHeaders } from '../../headers';
import { bodyOf, type OutgoingRequest } from '../../prepare/request';
import type { Secrets } from '../../prepare/secrets';
import type { SendOptions } from '../../transport/exchange';
import type { Transport } from '../../transport/transport';
import { formatBytes } from '../../units';
import type { OAuthConfiguration } from './configuration';
import { SignInFailedError, SignInRefusedError } from './errors';
import { readReply, type Reply } from './reply';
import { type TokenSet, tokensOf } from './tokens';

const LARGEST_REPLY = 1_000_000;
const USUAL_SILENCE_MS = 60_000;

type Fields = Readonly<Record<string, string | undefined>>;
type LibraryRequest = (
  authentication: oauth.ClientAuth,
  options: oauth.DeviceAuthorizationRequestOptions,
) => Promise<Response>;

/** The fields that have a value; a custom parameter replaces the field of its name. */
export function formOf(fields: Fields, custom: readonly Header[]): URLSearchParams {
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined && !custom.some((parameter) => parameter.name === name)) form.append(name, value);
  }
  for (const { name, value } of custom) form.append(name, value);
  return form;
}

/**
 * A provider's endpoints, for one sign-in. oauth4webapi makes the requests. Its checks of the replies are not used:
 * they need an issuer, which `Security.Auth` does not name, and they refuse what common providers send.
 */
export class Provider {
  readonly signal: AbortSignal;
  private readonly client: oauth.Client;
  /** RFC 6749 escapes the id and secret inside Basic, but many providers compare them unescaped. */
  private escapesBasic = true;

  constructor(
    readonly configuration: OAuthConfiguration,
    private readonly transport: Transport,
    private readonly options: SendOptions,
    private readonly secrets: Secrets,
  ) {
    this.signal = options.signal;
    this.client = { client_id: configuration.clientId };
  }

  async requestTokens(grantType: string, fields: Fields): Promise<TokenSet> {
    const { id, tokenUrl, parameters, headers } = this.configuration;
    for (const secret of [fields.refresh_token, fields.code, fields.device_code]) this.secrets.add(secret ?? '');
    const server = { issuer: tokenUrl, token_endpoint: tokenUrl };
    const form = formOf(fields, parameters.token);
    const reply = await this.call(headers.token, (authentication, options) =>
      oauth.genericTokenEndpointRequest(server, this.client, authentication, grantType, form, options),
    );
    const tokens = tokensOf(reply);
    if (tokens.access ?? tokens.id) return tokens;
    const found = Object.keys(reply).slice(0, 20).join(', ') || 'nothing';
    throw new SignInFailedError(id, `The answer from ${tokenUrl} has no access_token. It has: ${found}.`);
  }

  requestDeviceCode(url: string): Promise<Record<string, unknown>> {
    const { scope, parameters, headers } = this.configuration;
    const server = { issuer: url, device_authorization_endpoint: url };
    const form = formOf({ scope }, parameters.auth);
    return this.call(headers.auth, (authentication, options) =>
      oauth.deviceAuthorizationRequest(server, this.client, authentication, form, options),
    );
  }

  private async call(customHeaders: readonly Header[], request: LibraryRequest): Promise<Record<string, unknown>> {
    let fields: Record<string, unknown> = {};
    try {
      await request(this.clientAuthentication(), {
        [oauth.allowInsecureRequests]: true,
        [oauth.customFetch]: async (url, { headers, body }) => {
          const reply = await this.post(formRequest(url, headers, customHeaders, body));
          fields = readReply(this.configuration.id, reply);
          return new Response();
        },
      });
      return fields;
    } catch (error) {
      if (!this.mayWantPlainBasic(error)) throw error;
      this.escapesBasic = false;
      return this.call(customHeaders, request);
    }
  }

  private clientAuthentication(): oauth.ClientAuth {
    const { clientId, clientSecret, clientCredentials } = this.configuration;
    if (clientSecret === undefined || clientCredentials === 'none') return oauth.None();
    if (clientCredentials === 'in body') return oauth.ClientSecretPost(clientSecret);
    // The library's own Basic also escapes `-`, `_` and `.`, which few providers undo.
    const pair = [clientId, clientSecret].map((text) => (this.escapesBasic ? escaped(text) : text));
    const encoded = basicCredentials(pair.join(':'));
    this.secrets.add(encoded);
    return (_server, _client, _body, headers) => headers.set('authorization', `Basic ${encoded}`);
  }

  private mayWantPlainBasic(error: unknown): boolean {
    const { clientId, clientSecret, clientCredentials } = this.configuration;
    if (!this.escapesBasic || clientCredentials !== 'basic' || clientSecret === undefined) return false;
    const isClientUnknown = error instanceof SignInRefusedError && error.isAboutClient;
    return isClientUnknown && escaped(clientId + clientSecret) !== clientId + clientSecret;
  }

  /** Follows no redirect and uses no cookies: the credentials go to the configured URL alone. */
  private async post(request: OutgoingRequest): Promise<Reply> {
    const { id } = this.configuration;
    const { tls, proxy, connectTimeoutMs, idleTimeoutMs } = this.options;
    const tooLarge = new AbortController();
    const { response, error, release } = await transfer(this.transport, request, {
      signal: AbortSignal.any([this.signal, tooLarge.signal]),
      followRedirects: false,
      retries: 0,
      connectTimeoutMs,
      idleTimeoutMs: idleTimeoutMs || USUAL_SILENCE_MS,
      tls,
      proxy,
      onResponse: ({ body }) => body.onChange(() => body.size > LARGEST_REPLY && tooLarge.abort()),
    });
    try {
      if (tooLarge.signal.aborted) {
        throw new SignInFailedError(id, `The answer from ${request.url} is over ${formatBytes(LARGEST_REPLY)}.`);
      }
      if (error) throw error instanceof TransferError ? new SignInFailedError(id, error.message, error) : error;
      if (!response) throw new SignInFailedError(id, `${request.url} gave no answer.`);
      return { ...response, text: (await response.body.read(0, LARGEST_REPLY)).toString() };
    } finally {
      release();
    }
  }
}

function formRequest(
  url: string,
  standard: Record<string, string>,
  custom: readonly Header[],
  form: URLSearchParams,
): OutgoingRequest {
  const headers = Object.entries({ ...standard, 'user-agent': `Reqline/${version}` }).map(([name, value]) => ({
    name,
    value,
  }));
  return {
    method: 'POST',
    url: url.replace(/#.*/, ''),
    headers: [...withoutHeaders(headers, ...custom.map(({ name }) => name)), ...custom],
    body: bodyOf([{ bytes: Buffer.from(form.toString()) }]),
    version: '1.1',
  };
}

function escaped(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}
