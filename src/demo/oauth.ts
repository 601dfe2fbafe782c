import { createHash, randomInt } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { CLIENT, hasBasic, Tickets, USER, type Identity } from './accounts';
import { Refusal, sendJson, sendText, type Call, type Routes } from './route';

const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
const LOOPBACK_URL = /^http:\/\/(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?(?:\/|$)/;
const APPROVE = '<button>Sign in as reader</button>';
const ENTER_CODE = '<label>Code <input name="user_code" autofocus></label> ';

interface Device {
  isApproved: boolean;
}

/** `content` is never text from a request. */
function sendPage(response: ServerResponse, content: string): void {
  const page = `<!doctype html><title>Reqline demo</title><h1>Reqline demo</h1><form method="post">${content}</form>`;
  sendText(response, 200, page, { 'Content-Type': 'text/html; charset=utf-8' });
}

/** Just enough of an OAuth 2 provider to try each grant offline. Its errors are the codes of RFC 6749. */
class Provider {
  private readonly challenges = new Tickets<string>();
  private readonly byDeviceCode = new Tickets<Device>();
  private readonly byUserCode = new Tickets<Device>();

  constructor(private readonly tokens: Tickets<Identity>) {}

  authorize({ url: { searchParams: query }, response }: Call): void {
    const target = query.get('redirect_uri') ?? '';
    const challenge = query.get('code_challenge');
    if (!LOOPBACK_URL.test(target) || !URL.canParse(target) || !challenge) throw new Refusal(400, 'invalid_request');
    const redirect = new URL(target);
    redirect.searchParams.set('code', this.challenges.issue(challenge));
    redirect.searchParams.set('state', query.get('state') ?? '');
    response.writeHead(303, { Location: redirect.href }).end();
  }

  startDevice({ url, response }: Call): void {
    const device = { isApproved: false };
    sendJson(response, 200, {
      device_code: this.byDeviceCode.issue(device),
      user_code: this.byUserCode.issue(device, String(randomInt(100_000, 1_000_000))),
      verification_uri: `${url.origin}/oauth/approve`,
      expires_in: 600,
      interval: 1,
    });
  }

  approveDevice({ body, response }: Call): void {
    const device = this.byUserCode.redeem(new URLSearchParams(body.toString()).get('user_code')?.trim() ?? null);
    if (device) device.isApproved = true;
    sendPage(
      response,
      device ? 'Signed in. You can close this page.' : `That code is unknown. ${ENTER_CODE}${APPROVE}`,
    );
  }

  issueToken({ request, body, response }: Call): void {
    if (!hasBasic(request, CLIENT.id, CLIENT.secret))
      throw new Refusal(401, 'invalid_client', { 'WWW-Authenticate': 'Basic' });
    const form = new URLSearchParams(body.toString());
    if (!this.isGranted(form)) throw new Refusal(400, 'invalid_grant');
    const via = form.get('grant_type')?.replace(DEVICE_GRANT, 'device_code') ?? '';
    const token = this.tokens.issue({ user: via === 'client_credentials' ? CLIENT.id : USER.name, via });
    // Short-lived, so that a client soon drops a token from before the demo was restarted.
    sendJson(response, 200, { access_token: token, token_type: 'Bearer', expires_in: 60 });
  }

  private isGranted(form: URLSearchParams): boolean {
    switch (form.get('grant_type')) {
      case 'client_credentials':
        return true;
      case 'password':
        return form.get('username') === USER.name && form.get('password') === USER.password;
      case 'authorization_code': {
        const proof = createHash('sha256').update(form.get('code_verifier') ?? '');
        return this.challenges.redeem(form.get('code')) === proof.digest('base64url');
      }
      case DEVICE_GRANT:
        if (this.byDeviceCode.get(form.get('device_code'))?.isApproved === false)
          throw new Refusal(400, 'authorization_pending');
        return this.byDeviceCode.redeem(form.get('device_code')) !== undefined;
      default:
        throw new Refusal(400, 'unsupported_grant_type');
    }
  }
}

export function oauthRoutes(tokens: Tickets<Identity>): Routes {
  const provider = new Provider(tokens);
  return {
    'GET /oauth/authorize': ({ response }) => sendPage(response, APPROVE),
    'POST /oauth/authorize': (call) => provider.authorize(call),
    'POST /oauth/device': (call) => provider.startDevice(call),
    'GET /oauth/approve': ({ response }) => sendPage(response, ENTER_CODE + APPROVE),
    'POST /oauth/approve': (call) => provider.approveDevice(call),
    'POST /oauth/token': (call) => provider.issueToken(call),
  };
}
