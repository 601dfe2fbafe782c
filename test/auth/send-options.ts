import type { SendOptions } from '../../src/transport/exchange';

export function sendOptions(changes: Partial<SendOptions> = {}): SendOptions {
  return {
    signal: new AbortController().signal,
    followRedirects: true,
    connectTimeoutMs: 0,
    idleTimeoutMs: 0,
    retries: 0,
    tls: { verify: true, caFiles: [], clientCertificates: {}, trustedCertificates: {} },
    ...changes,
  };
}
