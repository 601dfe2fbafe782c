import { TokenBroker } from '../../../src/auth/oauth/broker';
import { Secrets } from '../../../src/prepare/secrets';
import type { Rig } from '../../transport/rig';
import { sendOptions } from '../send-options';
import { browse, memoryStore } from './provider';

/** A broker whose user follows every link, unless `ui` says otherwise. */
export function brokerFor(rig: Rig, ui = {}, store = memoryStore()) {
  const secrets = new Secrets();
  const opened: URL[] = [];
  const broker = new TokenBroker(store, {
    reachableUrl: async (url) => url,
    openBrowser: async (url) => {
      opened.push(new URL(url));
      await browse(url);
    },
    showDeviceCode: async () => undefined,
    ...ui,
  });
  const token = (configuration, { kind = 'access', scope = 'dev', ...options } = {}) =>
    broker.token({
      id: 'shop',
      kind,
      scope,
      configuration,
      transport: rig.transport,
      sendOptions: sendOptions(options),
      secrets,
    });
  return { broker, token, store, secrets, opened };
}

/** Makes every stored token due for renewal. */
export function age(store) {
  for (const [key, text] of store.values) store.values.set(key, text.replace(/"renewAt":[\d.]+/g, '"renewAt":1'));
}
