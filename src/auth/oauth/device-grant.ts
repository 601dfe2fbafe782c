import { setTimeout as sleep } from 'node:timers/promises';
import type { SignInUi } from '../sign-in';
import { type DeviceGrant, isWebUrl } from './configuration';
import { quote, SignInFailedError, SignInRefusedError } from './errors';
import type { Provider } from './provider';
import { secondsOf, type TokenSet } from './tokens';

const GRANT_TYPE = 'urn:ietf:params:oauth:grant-type:device_code';
const DEFAULT_INTERVAL_SECONDS = 5;
const SLOW_DOWN_SECONDS = 5;
const LONGEST_WAIT_SECONDS = 1800;

interface DeviceCode {
  readonly deviceCode: string;
  readonly userCode: string;
  readonly url: string;
  readonly intervalSeconds: number;
  readonly expiresAt: number;
}

/** The device authorization grant of RFC 8628. */
export async function signInWithDevice(grant: DeviceGrant, provider: Provider, ui: SignInUi): Promise<TokenSet> {
  const code = await requestCode(grant, provider);
  const done = new AbortController();
  const finished = AbortSignal.any([provider.signal, done.signal]);
  try {
    const shown = ui.showDeviceCode({ userCode: code.userCode, url: code.url }, finished);
    if (grant.pollAfterBrowser) await shown;
    const polling = poll(code, provider, finished);
    return await Promise.race([polling, shown.then(() => polling)]);
  } finally {
    done.abort();
  }
}

async function requestCode(grant: DeviceGrant, provider: Provider): Promise<DeviceCode> {
  const reply = await provider.requestDeviceCode(grant.deviceUrl);
  const { device_code: deviceCode, user_code: userCode } = reply;
  // Google and Azure's first version say `verification_url`.
  const url =
    (grant.openCompleteUri && reply.verification_uri_complete) || reply.verification_uri || reply.verification_url;
  if (typeof deviceCode !== 'string' || typeof userCode !== 'string' || typeof url !== 'string' || !isWebUrl(url)) {
    const problem = 'The answer from "Device Auth URL" lacks a device code, a user code or a web address to enter it.';
    throw new SignInFailedError(provider.configuration.id, problem);
  }
  return {
    deviceCode,
    userCode: quote(userCode),
    url: new URL(url).href,
    intervalSeconds: secondsOf(reply.interval) ?? DEFAULT_INTERVAL_SECONDS,
    expiresAt: Date.now() + Math.min(secondsOf(reply.expires_in) ?? Infinity, LONGEST_WAIT_SECONDS) * 1000,
  };
}

async function poll(code: DeviceCode, provider: Provider, signal: AbortSignal): Promise<TokenSet> {
  let seconds = code.intervalSeconds;
  while (Date.now() < code.expiresAt) {
    await sleep(Math.min(seconds * 1000, code.expiresAt - Date.now()), undefined, { signal });
    try {
      return await provider.requestTokens(GRANT_TYPE, { device_code: code.deviceCode });
    } catch (error) {
      const refusal = error instanceof SignInRefusedError ? error.code : undefined;
      if (refusal === 'slow_down') seconds += SLOW_DOWN_SECONDS;
      else if (refusal !== 'authorization_pending') throw error;
    }
  }
  throw new SignInFailedError(provider.configuration.id, `The code ${code.userCode} expired before it was entered.`);
}
