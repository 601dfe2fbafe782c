import type { ReceivedResponse } from '../body/response';
import type { Environment } from '../prepare/environment/environment';
import type { InFile } from '../prepare/request-file';
import type { Scope } from '../prepare/variables/scope';
import type { RequestNode } from '../syntax/tree';
import type { CookieJar } from '../transport/cookie-jar';
import type { Host } from './host';
import type { RunOptions, RunSummary, RunTarget } from './options';
import { previewRequest, scopeAt, type Preview } from './preview';
import { isReusable } from './results';
import { Run } from './run';
import { runContext } from './run-context';
import type { SendCount } from './send-counts';
import { SessionState } from './state';

export type PreviewOptions = Pick<RunOptions, 'signal' | 'environment' | 'variables'> & {
  /** Asks prompts and secrets, and fetches OAuth tokens; otherwise those stay placeholders. */
  readonly mayAsk?: boolean;
};

/** The engine as a host sees it: one for an editor window, one for a command. */
export class Session {
  private readonly state: SessionState;

  constructor(host: Host) {
    this.state = new SessionState(host);
  }

  /** Every failure of a file or request is a result; this rejects only if a listener throws. */
  run(targets: readonly RunTarget[], options: RunOptions): Promise<RunSummary> {
    return new Run(runContext(this.state, options)).runAll(targets);
  }

  /** Resolves the first request that the target selects. Throws the error that sending it would give. */
  preview(target: RunTarget, options: PreviewOptions): Promise<Preview> {
    return previewRequest(runContext(this.state, options), target, options.mayAsk ?? false);
  }

  /** For hovers: `scope.text(token)` gives a value, which `scope.context.shared.secrets` then masks. */
  scopeAt(target: RunTarget, offset: number, options: PreviewOptions): Promise<Scope> {
    return scopeAt(runContext(this.state, options), target, offset);
  }

  /** How often each request that the target selects would go out. */
  async sendCounts(target: RunTarget, options: PreviewOptions): Promise<Map<RequestNode, SendCount>> {
    return (await import('./send-counts')).sendCounts(runContext(this.state, options), target);
  }

  lastResponse(request: InFile<RequestNode>, environment: Environment): ReceivedResponse | undefined {
    const { results } = this.state;
    return results.arrived(results.keyFor(request, environment))?.response;
  }

  /** False if a request that needs this one would send it first. */
  hasAnswered(request: InFile<RequestNode>, environment: Environment): boolean {
    const { results } = this.state;
    const kept = results.arrived(results.keyFor(request, environment));
    return kept !== undefined && isReusable(kept);
  }

  /** What scripts have set with `client.global.set`, as JSON text. */
  globalsOf(environment: string | undefined): ReadonlyMap<string, string> {
    return this.state.globalsOf(environment).variables;
  }

  cookieJar(environment: string | undefined): Promise<CookieJar> {
    return this.state.cookieJar(environment);
  }

  async clearTokens(): Promise<void> {
    await (await this.state.tokenBroker()).clear();
  }

  dispose(): Promise<void> {
    return this.state.dispose();
  }
}
