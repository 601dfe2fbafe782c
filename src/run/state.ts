import path from 'node:path';
import type { TokenBroker } from '../auth/oauth/broker';
import { cached } from '../cached';
import type { ScriptRunner } from '../checks/script/runner';
import { Secrets } from '../prepare/secrets';
import { CookieJar } from '../transport/cookie-jar';
import { Transport } from '../transport/transport';
import type { Host } from './host';
import { ResultStore } from './results';

/** What scripts have set with `client.global`. The variables are JSON text. */
export interface Globals {
  readonly variables: Map<string, string>;
  readonly headers: Map<string, string>;
}

/** What outlives one send: connections, responses, cookies, tokens and the variables of scripts. */
export class SessionState {
  readonly transport = new Transport();
  readonly secrets = new Secrets();
  readonly results: ResultStore;
  /** The paths that responses were saved to. */
  readonly savedFiles = new Set<string>();
  private readonly globals = new Map<string | undefined, Globals>();
  private readonly jars = new Map<string | undefined, Promise<CookieJar>>();
  private scripts?: Promise<ScriptRunner>;
  private tokens?: Promise<TokenBroker>;
  private lastId = 0;

  constructor(readonly host: Host) {
    this.results = new ResultStore(host);
  }

  nextId(): number {
    return ++this.lastId;
  }

  globalsOf(environment: string | undefined): Globals {
    return cached(this.globals, environment, () => ({ variables: new Map(), headers: new Map() }));
  }

  cookieJar(environment: string | undefined): Promise<CookieJar> {
    const folder = this.host.storageFolder;
    return cached(this.jars, environment, async () => {
      if (folder === undefined) return new CookieJar(undefined);
      // An environment's name may be no valid file name, or differ from another only in case.
      const { createHash } = await import('node:crypto');
      const name =
        environment === undefined ? 'default' : createHash('sha256').update(environment).digest('hex').slice(0, 32);
      return new CookieJar(path.join(folder, 'cookies', `${name}.json`));
    });
  }

  scriptRunner(): Promise<ScriptRunner> {
    return (this.scripts ??= import('../checks/script/runner').then(({ ScriptRunner }) => new ScriptRunner()));
  }

  tokenBroker(): Promise<TokenBroker> {
    const { tokenStore, signIn } = this.host;
    return (this.tokens ??= import('../auth/oauth/broker').then(
      ({ TokenBroker }) => new TokenBroker(tokenStore, signIn),
    ));
  }

  async dispose(): Promise<void> {
    this.transport.close();
    this.results.clear();
    await Promise.all([
      this.scripts?.then((runner) => runner.dispose()),
      ...[...this.jars.values()].map(async (jar) => (await jar).flush()),
    ]);
  }
}
