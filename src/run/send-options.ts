import type { Connection } from '../prepare/connection';
import type { FileContext } from '../prepare/variables/context';
import type { SendOptions } from '../transport/exchange';

/** The part of the transport's options that a request shares with the token requests made for it. */
export function sendOptionsOf(
  connection: Connection,
  { access, secrets }: FileContext,
  signal: AbortSignal,
): SendOptions {
  const { followRedirects, connectTimeoutMs, idleTimeoutMs, retries, tls, usesProxy, forcedProxy } = connection;
  const { settings, processVariables } = access.workspace;
  return {
    signal,
    followRedirects,
    connectTimeoutMs,
    idleTimeoutMs,
    retries,
    tls,
    proxy: usesProxy
      ? { url: settings.proxy, forcedUrl: forcedProxy, bypass: settings.proxyBypass, variables: processVariables }
      : undefined,
    holdsSecret: (value) => secrets.isIn(value),
  };
}
